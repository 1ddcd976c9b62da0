-- The index's operations. Each runs as one step, so no client ever sees half of one.
--
--   edges:ID   the profile's connections, as recorded: the truth
--   D:ID       the profiles at exactly distance D, for D from 1 to the radius: its rings
--   changes    a stream of the pairs whose rings may not match the truth yet
--
-- Invariant: the rings are exactly those of the graph that the first rings describe. Absorbing a
-- change moves one edge of that graph to whatever the truth says now. So it does not matter how
-- often a change is absorbed, or in what order, and once the stream is empty the two graphs agree.

local operation, base, radius = ARGV[1], ARGV[2], tonumber(ARGV[3])
local changes, call = KEYS[1], redis.call

local function ring(distance, id) return base .. distance .. ':' .. id end

local function members(distance, id)
  return distance == 0 and {id} or call('SMEMBERS', ring(distance, id))
end

local function both_ways(command, distance, x, y)
  call(command, ring(distance, y), x)
  return call(command, ring(distance, x), y) == 1
end

-- A new edge can only bring x near a closer to y near b.
local function add_edge(a, b)
  both_ways('SADD', 1, a, b)
  for further = 2, radius do both_ways('SREM', further, a, b) end
  for distance = 2, radius do
    for j = 1, distance - 1 do
      for _, ends in ipairs(j < distance - 1 and {{a, b}} or {{a, b}, {b, a}}) do
        for _, x in ipairs(members(distance - 1 - j, ends[1])) do
          local keys = {ring(j, ends[2])}
          for nearer = 1, distance do keys[nearer + 1] = ring(nearer, x) end
          for _, y in ipairs(call('SDIFF', unpack(keys))) do
            if y ~= x then
              both_ways('SADD', distance, x, y)
              for further = distance + 1, radius do both_ways('SREM', further, x, y) end
            end
          end
        end
      end
    end
  end
end

-- Forget every distance that the edge may have carried. Then find each again, nearest first.
local function remove_edge(a, b)
  local near_a, near_b, lost = {}, {}, {}
  for d = 0, radius - 1 do near_a[d], near_b[d] = members(d, a), members(d, b) end
  for i = 0, radius - 1 do
    for j = 0, radius - 1 - i do
      for _, x in ipairs(near_a[i]) do
        for _, y in ipairs(near_b[j]) do
          if both_ways('SREM', i + 1 + j, x, y) then lost[#lost + 1] = {x, y} end
        end
      end
    end
  end
  for distance = 2, radius do
    for _, pair in ipairs(lost) do
      local x, y = pair[1], pair[2]
      if x and call('SINTERCARD', 2, ring(1, x), ring(distance - 1, y), 'LIMIT', 1) == 1 then
        both_ways('SADD', distance, x, y)
        pair[1] = false
      end
    end
  end
end

-- Extend the path from its last profile to y, which is `distance` away.
local function walk(path, y, distance)
  for left = distance - 1, 1, -1 do
    path[#path + 1] = call('SINTER', ring(1, path[#path]), ring(left, y))[1]
  end
  path[#path + 1] = y
  return path
end

local operations = {}

-- ARGV: SADD or SREM, then pairs. Returns how many of them changed anything.
function operations.record()
  local changed = 0
  for i = 5, #ARGV, 2 do
    local a, b = ARGV[i], ARGV[i + 1]
    if call(ARGV[4], base .. 'edges:' .. a, b) == 1 then
      call(ARGV[4], base .. 'edges:' .. b, a)
      call('XADD', changes, '*', 'a', a, 'b', b)
      changed = changed + 1
    end
  end
  return changed
end

-- ARGV: the group, an entry's id, and its pair.
function operations.absorb()
  local a, b = ARGV[6], ARGV[7]
  local wanted = call('SISMEMBER', base .. 'edges:' .. a, b)
  local held = call('SISMEMBER', ring(1, a), b)
  if wanted > held then add_edge(a, b) elseif wanted < held then remove_edge(a, b) end
  call('XACK', changes, ARGV[4], ARGV[5])
  return call('XDEL', changes, ARGV[5])
end

-- ARGV: a pair. Returns the backlog and a path, which is empty beyond twice the radius.
function operations.ask()
  local a, b, queued = ARGV[4], ARGV[5], call('XLEN', changes)
  for distance = 1, radius do
    if call('SISMEMBER', ring(distance, a), b) == 1 then return {queued, walk({a}, b, distance)} end
  end
  for distance = 1, radius do
    local middle = call('SINTER', ring(radius, a), ring(distance, b))[1]
    if middle then return {queued, walk(walk({a}, middle, radius), b, distance)} end
  end
  return {queued, {}}
end

return operations[operation]()
