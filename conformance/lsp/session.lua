-- Types a mistake, takes the quick fix, and prints what Neovim saw as JSON.
local function shown()
  return vim.tbl_map(function(each)
    return { code = each.code, line = each.lnum + 1, from = each.col, to = each.end_col, severity = each.severity }
  end, vim.diagnostic.get(0))
end

local function await(what, condition)
  assert(vim.wait(120000, condition, 10), 'timed out waiting for ' .. what)
end

local function session()
  local seen = {}
  await('the server', function()
    local _, client = next((vim.lsp.get_clients or vim.lsp.get_active_clients)())
    return client ~= nil and client.initialized
  end)
  vim.cmd(vim.env.MISTAKE)
  await('a diagnostic', function() return #shown() > 0 end)
  seen.diagnostics = shown()

  vim.api.nvim_win_set_cursor(0, { seen.diagnostics[1].line, seen.diagnostics[1].from })
  vim.ui.select = function(choices, _, choose)
    seen.choices = #choices
    choose(choices[1], 1)
  end
  vim.lsp.buf.code_action()
  await('the fix', function() return #shown() == 0 end)
  seen.text = table.concat(vim.api.nvim_buf_get_lines(0, 0, -1, true), '\n') .. '\n'
  return seen
end

local ok, result = pcall(session)
io.stdout:write(vim.json.encode(ok and result or { error = result }))
vim.cmd('qall!')
