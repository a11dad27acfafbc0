-- wrk takes its scripts in Lua. This one sends the calls in a file in turn, and counts wrong answers.
local calls, position, marker, threads = {}, 0, nil, {}
wrong = 0

function setup(thread)
  table.insert(threads, thread)
end

function init(args)
  for call in io.open(args[1], "rb"):read("*a"):gmatch("([^%z]+)%z") do
    table.insert(calls, call)
  end
  marker = args[2]
  -- A round may end before the file does, so each starts somewhere else.
  math.randomseed(os.time())
  position = math.random(#calls)
end

function request()
  position = position % #calls + 1
  return calls[position]
end

function response(status, _headers, body)
  if status ~= 200 or not body:find(marker, 1, true) then
    wrong = wrong + 1
  end
end

function done(summary, latency)
  local errors = summary.errors
  local failed = threads[1]:get("wrong") + errors.connect + errors.read + errors.write + errors.timeout
  io.write(string.format("%d %f %f %d\n", summary.requests, summary.duration / 1e6, latency:percentile(99) / 1e3, failed))
end
