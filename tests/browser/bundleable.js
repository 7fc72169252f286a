// An ESLint rule for the modules of templates/. src/target/bundle.c reads only the starts of lines,
// and puts all modules in one scope. This rejects what it would miss.

const TOP_LEVEL = ':matches(Program, ExportNamedDeclaration) >';
const STATEMENT = ':matches(ImportDeclaration, ExportNamedDeclaration, ExportDefaultDeclaration)';
const DECLARATION = ':matches(VariableDeclaration, FunctionDeclaration, ClassDeclaration)';

const FORBIDDEN = {
  [`Program > :matches(${STATEMENT}, ${DECLARATION})[loc.start.column>0]`]: 'Start a line with this.',
  [`${TOP_LEVEL} VariableDeclaration:matches([declarations.length>1], [declarations.0.id.type!="Identifier"])`]:
    'Declare one top-level name at a time.',
  'ImportExpression:not([source.value=/^[^.]/])': 'Only a package can be imported at run time.',
  'MetaProperty[meta.name="import"]': 'A bundled module has no address of its own.',
  ':matches(Literal[raw=/\\u002f\\*\\*/], TemplateElement[value.raw=/\\u002f\\*\\*/])':
    'In a page, the bundler would take this for JSDoc.',
  'TemplateElement[value.raw=/\\n(import|export|\\u002f\\*\\* @import)\\b/]':
    'The bundler would take a line of this string for a statement: indent it.',
};

function checkComment(context, comment) {
  if (/import\(\s*['"]\./.test(comment.value)) {
    context.report({ loc: comment.loc, message: "Import a module's types with @import." });
  }
  const isOwnLine = comment.loc.start.column === 0 && comment.value.startsWith('* @import ');
  if (/^[\s*]*@import\b/m.test(comment.value) && !isOwnLine) {
    context.report({ loc: comment.loc, message: 'Start a line with each /** @import */.' });
  }
}

/** In a bundle, a top-level `name` would also hide the browser's from every other module. */
function checkTopLevelNames(context) {
  const { globalScope } = context.sourceCode.scopeManager;
  for (const { name, identifiers } of globalScope.childScopes[0].variables) {
    if (!globalScope.set.has(name)) continue;
    context.report({ node: identifiers[0], message: `'${name}' is a global too: rename it.` });
  }
}

export const bundleable = {
  create(context) {
    const visitors = {
      Program() {
        for (const comment of context.sourceCode.getAllComments()) checkComment(context, comment);
        checkTopLevelNames(context);
      },
    };
    for (const [selector, message] of Object.entries(FORBIDDEN)) {
      visitors[selector] = (node) => context.report({ node, message });
    }
    return visitors;
  },
};
