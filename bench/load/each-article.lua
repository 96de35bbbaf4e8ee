-- Asks in turn for each id in the file that is its argument.
local requests, at = {}, 0

function init(args)
  for id in io.lines(args[1]) do
    requests[#requests + 1] = wrk.format(nil, wrk.path .. id)
  end
end

function request()
  at = at % #requests + 1
  return requests[at]
end
