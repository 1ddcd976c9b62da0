-- Brings the rings into line with the recorded connections. ARGV holds the consumer group, a budget
-- of work, and then each stream entry's id and pair. The script returns how many entries it has
-- processed, and how many it has deleted from the stream.
--
-- The edge a-b can matter to profiles x and y only if x is at distance i from a, y is at distance j
-- from b, and i + 1 + j is within the radius. The edge then leaves those i and j as they are. So
-- the work is a list of blocks, one for each (i, j). A block's rows are the profiles x, and a row's
-- columns are the profiles y.
--
-- When the edge is added, x and y move in to distance i + 1 + j, unless they are as near already.
-- When it is removed, each distance d is taken in turn, and x and y move out from d to d + 1 unless
-- a connection of x is at d - 1 from y. The rings inside d are right by then.
--
-- When the budget runs out, the position is saved as the job, and the next script of any worker
-- resumes that first. The job's fields are stored in Redis, so they are part of the layout.

local group, budget = ARGV[3], tonumber(ARGV[4])
-- Work is counted in set members visited. One command costs about as much as this many.
local COMMAND_COST = 20

local function size(key) return call('SCARD', key) end

local function both_ways(command, distance, x, y)
  budget = budget - 2 * COMMAND_COST
  call(command, ring(distance, x), y)
  call(command, ring(distance, y), x)
end

-- Lists the job's blocks. Each is {one end, i, the other end, j, the distance to settle}, where i
-- is no more than j.
local function blocks_of(job)
  local blocks = {}
  for distance = 2, radius do
    for span = job.adding and distance - 1 or 1, distance - 1 do
      for i = 0, span do
        local j = span - i
        blocks[#blocks + 1] =
          i <= j and {job.a, i, job.b, j, distance} or {job.b, j, job.a, i, distance}
      end
    end
    -- The edge's own ends need a block too, since other paths of any length may still join them.
    if not job.adding then blocks[#blocks + 1] = {job.a, 0, job.b, 0, distance} end
  end
  return blocks
end

-- The rows are the smaller ring, since Redis finds all of a row's columns in one command.
local function open_block(job, near, i, far, j, distance)
  if i > 0 and size(ring(i, near)) > size(ring(j, far)) then near, i, far, j = far, j, near, i end
  job.rows = i == 0 and {near} or call('SMEMBERS', ring(i, near))
  job.far, job.j, job.distance = far, j, distance
  budget = budget - #job.rows
end

local function columns_of(job)
  local x, far, j, distance = job.x, job.far, job.j, job.distance
  if j == 0 then return call('SISMEMBER', ring(distance, x), far) == 1 and {far} or {} end
  budget = budget - 2 * COMMAND_COST - distance * size(ring(j, far))
  if not job.adding then return call('SINTER', ring(j, far), ring(distance, x)) end
  local keys = {ring(j, far)}
  for nearer = 1, distance do keys[nearer + 1] = ring(nearer, x) end
  return call('SDIFF', unpack(keys))
end

local function move_in(x, y, distance)
  both_ways('SADD', distance, x, y)
  for further = distance + 1, radius do both_ways('SREM', further, x, y) end
end

local function move_out(x, y, distance)
  both_ways('SREM', distance, x, y)
  if distance < radius then both_ways('SADD', distance + 1, x, y) end
end

-- Works on the job. Returns true once it is done, or false if the budget runs out first.
local function advance(job)
  local blocks = blocks_of(job)
  while job.block < #blocks or #job.rows > 0 or #job.columns > 0 do
    if budget <= 0 then return false end
    if #job.rows == 0 and #job.columns == 0 then
      job.block = job.block + 1
      open_block(job, unpack(blocks[job.block]))
    else
      if #job.columns == 0 then
        job.x = table.remove(job.rows)
        job.columns = columns_of(job)
      end
      local x, columns, distance = job.x, job.columns, job.distance
      local degree = job.adding and 0 or size(ring(1, x))
      while #columns > 0 and budget > 0 do
        local y = table.remove(columns)
        budget = budget - COMMAND_COST - degree
        if job.adding then
          if y ~= x then move_in(x, y, distance) end
        elseif call('SINTERCARD', 2, ring(1, x), ring(distance - 1, y), 'LIMIT', 1) == 0 then
          move_out(x, y, distance)
        end
      end
    end
  end
  return true
end

-- Adds or removes the edge in the rings at distance 1, and returns the rest of the work as a job.
-- Returns nil if those rings already agree with the recorded connections.
local function begin(id, a, b)
  budget = budget - 4 * COMMAND_COST
  local adding = call('SISMEMBER', edges(a), b) == 1
  if adding == (call('SISMEMBER', ring(1, a), b) == 1) then return nil end
  if adding then move_in(a, b, 1) else move_out(a, b, 1) end
  -- A stored index of layout 1 has changes in its queue, but no set of the profiles left alone.
  keep_known(a)
  keep_known(b)
  return {id = id, a = a, b = b, adding = adding, block = 0, rows = {}, columns = {}}
end

local processed, deleted = 0, 0

local function finish(id)
  call('XACK', changes, group, id)
  deleted = deleted + call('XDEL', changes, id)
end

local function suspend(job)
  call('SET', job_key, cmsgpack.pack(job))
  return {processed, deleted}
end

save_layout()
local saved = call('GET', job_key)
if saved then
  local job = cmsgpack.unpack(saved)
  if not advance(job) then return suspend(job) end
  call('DEL', job_key)
  finish(job.id)
end

for i = 5, #ARGV, 3 do
  if budget <= 0 then break end
  local id, a, b = unpack(ARGV, i, i + 2)
  local job = begin(id, a, b)
  if job and not advance(job) then return suspend(job) end
  finish(id)
  processed = processed + 1
end
return {processed, deleted}
