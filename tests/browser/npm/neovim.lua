-- Fixes the misspelt name on line 2, goes to the function there, and prints what happened as JSON.
local function wait(condition) assert(vim.wait(20000, condition, 10)) end
local said = {}

local is_done, failure = pcall(function()
  wait(function() return #vim.diagnostic.get(0) > 0 end)
  local diagnostic = vim.diagnostic.get(0)[1]
  said.marked = vim.fn.getline(2):sub(diagnostic.col + 1, diagnostic.end_col)

  vim.ui.select = function(items, _, choose) choose(items[1]) end
  vim.api.nvim_win_set_cursor(0, { 2, diagnostic.col })
  vim.lsp.buf.code_action()
  wait(function() return #vim.diagnostic.get(0) == 0 end)
  said.fixed, said.left = vim.fn.getline(2), #vim.diagnostic.get(0)

  vim.o.hidden = true
  vim.fn.search('swell')
  vim.lsp.buf.definition()
  wait(function() return vim.fn.expand('%:e') == 'glsl' end)
  said.file, said.line = vim.fn.expand('%:t'), vim.fn.line('.')
end)

said.failure = not is_done and failure or nil
io.stdout:write(vim.fn.json_encode(said))
vim.cmd('qall!')
