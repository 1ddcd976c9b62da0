-- Every script starts with this file. A script runs atomically, and does a bounded amount of work.
--
-- PREFIX:layout holds the layout's version, which is 1.1, and the radius. Version 1 is the same but
-- never has a job. The other keys start with PREFIX:v1:, and an ID is an integer, or a ' and then
-- its text. `alone`, `history` and `job` may be absent.
--
--   edges:ID   The profile's recorded connections. These are the source of truth.
--   alone      The profiles that have been seen with no connection.
--   history    The latest recorded changes, which let a search undo those made since it began.
--   D:ID       The profiles at exactly distance D, for D from 1 to the radius. These are its rings.
--   changes    A stream of the pairs whose rings may not match the recorded connections yet.
--   job        How far a change has got, if it was too large to absorb in one script.
--
-- The invariant is that, unless there is a job, all the rings are exactly those of the graph that
-- the rings at distance 1 describe. Absorbing a change sets one edge of that graph to whatever is
-- recorded now. So it does not matter how often a change is absorbed, or in what order, and once
-- the stream is empty that graph is the recorded one.
--
-- ARGV holds the prefix, the radius to use if the index does not exist yet, and then the script's
-- own arguments.

if not redis.REDIS_VERSION_NUM then return redis.error_reply('ERR version 7 or later is needed') end

local call, base, layout = redis.call, ARGV[1] .. ':v1:', ARGV[1] .. ':layout'
local changes, job_key = base .. 'changes', base .. 'job'

local stored = call('GET', layout)
local version, radius = string.match(stored or '1 ' .. ARGV[2], '^(%S+) (%d)$')
if version ~= '1' and version ~= '1.1' then
  return redis.error_reply('ERR ' .. layout .. ' has changed to a layout that this release lacks')
end
radius = tonumber(radius)

local function edges(id) return base .. 'edges:' .. id end
local function ring(distance, id) return base .. distance .. ':' .. id end

-- A script that writes calls this first.
local function save_layout()
  if stored ~= '1.1 ' .. radius then call('SET', layout, '1.1 ' .. radius) end
end

-- Redis drops an empty set, and a profile with no connection left must still be known.
local function keep_known(id)
  if call('EXISTS', edges(id)) == 0 then call('SADD', base .. 'alone', id) end
end
