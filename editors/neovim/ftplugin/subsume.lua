-- Starts one `subsume lsp` for all buffers. Works with Neovim 0.7 and later.

vim.bo.commentstring = "-- %s"
vim.opt_local.iskeyword:append("'")

local command = vim.g.subsume_command or "subsume"
if vim.fn.executable(command) == 0 then
  return
end

local config = {
  name = "subsume",
  cmd = { command, "lsp" },
  on_attach = function(_, buffer)
    vim.keymap.set("n", "K", vim.lsp.buf.hover, { buffer = buffer })
    vim.keymap.set("n", "gd", vim.lsp.buf.definition, { buffer = buffer })
    vim.keymap.set("n", "gO", vim.lsp.buf.document_symbol, { buffer = buffer })
    if vim.fn.has("nvim-0.10") == 1 then
      vim.lsp.inlay_hint.enable(true, { bufnr = buffer })
    end
  end,
}

if vim.lsp.start then
  vim.lsp.start(config, {
    reuse_client = function(client)
      return client.name == config.name
    end,
  })
else
  if not vim.lsp.get_client_by_id(vim.g.subsume_client or 0) then
    vim.g.subsume_client = vim.lsp.start_client(config)
  end
  vim.lsp.buf_attach_client(0, vim.g.subsume_client)
end
