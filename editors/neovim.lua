-- For init.lua, in Neovim 0.8 or later.
vim.filetype.add({ extension = { stk = "stk" } })
vim.api.nvim_create_autocmd("FileType", {
  pattern = "stk",
  callback = function()
    vim.bo.commentstring = "# %s"
    vim.lsp.start({ name = "stk", cmd = { "stk", "--lsp" }, root_dir = vim.fn.getcwd() })
  end,
})
