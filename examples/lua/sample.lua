#!/usr/bin/env lua
local Stack = {}
Stack.__index = Stack

function Stack.new(...)
  return setmetatable({ items = { ... } }, Stack)
end

function Stack:push(item)
  self.items[#self.items + 1] = item
  return self
end

--[==[ Adds up the items. It forgets to make `total` local. ]==]
local function sum(stack)
  total = 0
  for _, item in ipairs(stack.items) do total = total + item end
  return total
end

local limit <const> = 0x10
print(sum(Stack.new(1, 2):push(limit)) .. [[ in all]])
