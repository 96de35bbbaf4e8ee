-- Asks at random for the ids in the file that is its argument.
local requests = {}

function init(args)
  math.randomseed(os.time())
  for id in io.lines(args[1]) do
    requests[#requests + 1] = wrk.format(nil, wrk.path .. id)
  end
end

function request()
  return requests[math.random(#requests)]
end
