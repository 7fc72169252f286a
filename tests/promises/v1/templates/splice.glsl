{{header}}
{{splice}}
