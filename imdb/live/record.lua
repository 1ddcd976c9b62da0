-- Records connections or removes them, and queues each change. ARGV holds SADD or SREM, how many
-- changes the history keeps, and then pairs. The script returns how many pairs changed anything.

local command, history_length, changed = ARGV[3], ARGV[4], 0

-- Each entry of the history names the change before it, so that a reader can tell a gap.
local last = '0-0'
if call('EXISTS', changes) == 1 then
  local info = call('XINFO', 'STREAM', changes)
  for i = 1, #info, 2 do
    if info[i] == 'last-generated-id' then last = info[i + 1] end
  end
end
save_layout()

for i = 5, #ARGV, 2 do
  local a, b = ARGV[i], ARGV[i + 1]
  if a == b then
    if command == 'SADD' then keep_known(a) end
  elseif call(command, edges(a), b) == 1 then
    call(command, edges(b), a)
    local id = call('XADD', changes, '*', 'a', a, 'b', b)
    -- A failure here is ignored, since it only leaves a gap in the history, which readers detect.
    redis.pcall('XADD', base .. 'history', 'MAXLEN', '~', history_length, id,
      'after', last, 'command', command, 'a', a, 'b', b)
    if command == 'SREM' then
      keep_known(a)
      keep_known(b)
    end
    last, changed = id, changed + 1
  end
end
return changed
