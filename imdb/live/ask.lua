-- Looks for a path in the rings, without writing anything. ARGV holds a pair of profiles. The
-- script returns the backlog and a path, which is empty if the rings hold none.

local a, b, queued = ARGV[3], ARGV[4], call('XLEN', changes)

-- Extend the path from its last profile to y, which is `distance` away.
local function walk(path, y, distance)
  for left = distance - 1, 1, -1 do
    path[#path + 1] = call('SINTER', ring(1, path[#path]), ring(left, y))[1]
  end
  path[#path + 1] = y
  return path
end

if call('EXISTS', job_key) == 1 then return {queued, {}} end
for distance = 1, radius do
  if call('SISMEMBER', ring(distance, a), b) == 1 then return {queued, walk({a}, b, distance)} end
end
for distance = 1, radius do
  local middle = call('SINTER', ring(radius, a), ring(distance, b))[1]
  if middle then return {queued, walk(walk({a}, middle, radius), b, distance)} end
end
return {queued, {}}
