-- Uses the editor as a person would, and prints what it shows.

local function say(text)
  io.stdout:write(text .. "\n")
end

local function diagnosticsNumber(count)
  return vim.wait(60000, function()
    return #vim.diagnostic.get(0) == count
  end)
end

say(vim.fn.synIDattr(vim.fn.synID(3, 1, 1), "name"))

diagnosticsNumber(1)
local found = vim.diagnostic.get(0)[1]
say(string.format("%s %d %d", found.code or found.user_data.lsp.code, found.lnum, found.col))

vim.fn.search("origin")
local place = vim.lsp.util.make_position_params(0, "utf-16")
for _, reply in pairs(vim.lsp.buf_request_sync(0, "textDocument/hover", place, 60000)) do
  say(reply.result.contents.value)
end

vim.cmd("$delete")
say(diagnosticsNumber(0) and "mended" or "still broken")
