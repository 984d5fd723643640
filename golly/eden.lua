-- Runs Eden on the selection, and puts the answer in a new layer.
-- docs/reference/golly.md is the manual.

local g = golly()

local seconds = 60 -- Golly waits meanwhile.
local most_cells = 512 * 512
local windows = g.os() == "Windows"

---@alias Rect integer[] x, y, width and height

---@param word string
---@return string
local function quoted(word)
    if windows then return '"' .. word .. '"' end
    return "'" .. word:gsub("'", "'\\''") .. "'"
end

--- Finds Eden. A program that macOS starts from the Finder has a bare PATH, so the usual folders are tried too.
---@return string
local function program()
    local named = os.getenv("EDEN")
    if named then return named end
    local folders = {}
    for folder in (os.getenv("PATH") or ""):gmatch(windows and "[^;]+" or "[^:]+") do folders[#folders + 1] = folder end
    local here = debug.getinfo(1, "S").source:match("^@(.*)[/\\]") or "."
    local home = os.getenv("HOME") or os.getenv("USERPROFILE") or "."
    local usual = {here, here .. "/..", "/usr/local/bin", "/opt/homebrew/bin", home .. "/go/bin", home .. "/.local/bin"}
    table.move(usual, 1, #usual, #folders + 1, folders)
    for _, folder in ipairs(folders) do
        local path = folder .. (windows and "/eden.exe" or "/eden")
        local file = io.open(path, "rb")
        if file then
            local readable = file:read(1) -- A folder opens too.
            file:close()
            if readable then return path end
        end
    end
    return g.exit("Eden is not installed: put the program in " .. here .. ", beside this script.")
end

--- Golly cannot hold a live background, so in a rule with B0 it swaps live and dead cells:
--- always if the rule has S8, and else in odd generations. Eden takes cells as they are.
---@param rule string
---@param parity integer 1 in an odd generation, else 0
---@return boolean
local function swapped(rule, parity)
    return rule:find("^B0") ~= nil and (rule:find("/S[^:]*8") ~= nil or parity == 1)
end

local parity = tonumber(g.getgen():sub(-1)) % 2

--- A question on a bounded grid is about the whole board.
---@return Rect
local function area()
    local width, height = g.getwidth(), g.getheight()
    local rect = width > 0 and height > 0 and {-(width // 2), -(height // 2), width, height} or g.getselrect()
    if #rect == 0 then g.exit("Select the cells that Eden should look at.") end
    if rect[3] * rect[4] > most_cells then
        g.exit("The selection is too large: the limit is " .. most_cells .. " cells.")
    end
    if g.getrule():find("^B0.*:P") then
        g.exit("In a rule with B0, Golly's plane has live cells beyond its edge, and Eden's has not: use a torus.")
    end
    return rect
end

--- Saves a rectangle, dead edges included. In History rules the odd states are alive.
---@param rect Rect
---@param path string
local function save(rect, path)
    local file = assert(io.open(path, "w"))
    local alive = swapped(g.getrule(), parity) and 0 or 1
    file:write(string.format("x = %d, y = %d, rule = %s\n", rect[3], rect[4], g.getrule()))
    for y = rect[2], rect[2] + rect[4] - 1 do
        for x = rect[1], rect[1] + rect[3] - 1 do
            file:write(g.getcell(x, y) % 2 == alive and "o" or "b")
        end
        file:write("$\n")
    end
    assert(file:write("!\n"))
    assert(file:close())
end

--- Returns the JSON that Eden prints. If there is none, it shows why and exits.
---@param arguments string
---@param rect Rect
---@return string
local function ask(arguments, rect)
    local input, log = g.getdir("temp") .. "eden.rle", g.getdir("temp") .. "eden.log"
    save(rect, input)
    local command = string.format("%s %s %s --json --timeout %d 2> %s",
        quoted(program()), arguments, quoted(input), seconds, quoted(log))
    g.show("Eden is working, for up to " .. seconds .. " seconds...")
    local pipe = assert(io.popen(windows and '"' .. command .. '"' or command))
    local json = pipe:read("a")
    pipe:close()
    if not json:find('"verdict":') then
        local why = "it printed nothing"
        for line in io.lines(log) do why = line end
        g.exit("Eden failed: " .. why)
    end
    return json
end

--- Returns the rows of a pattern in Eden's JSON, or none.
---@param json string
---@param field string
---@return string[]
local function rows_of(json, field)
    local rows = {}
    for row in (json:match('"' .. field .. '":(%b[])') or ""):gmatch("[O.?]+") do rows[#rows + 1] = row end
    return rows
end

--- Draws rows in a new layer, centred on a rectangle. Only LifeHistory can show
--- which of an orphan's cells must be dead.
---@param rows string[]
---@param rect Rect
---@param rule string
---@param name string
---@param back integer how many generations before the old layer the rows are
local function draw(rows, rect, rule, name, back)
    local marked = name == "orphan" and rule == "B3/S23"
    local states = {["O"] = 1, ["."] = marked and 2 or 0, ["?"] = 0}
    local its_parity = (parity - back) % 2
    if swapped(rule, its_parity) then states = {["O"] = 0, ["."] = 1, ["?"] = 0} end
    local left, top = rect[1] - (#rows[1] - rect[3]) // 2, rect[2] - (#rows - rect[4]) // 2
    g.addlayer()
    g.setname(name)
    g.setrule(marked and "LifeHistory" or rule)
    if rule:find("^B0") then g.setgen(tostring(its_parity)) end
    for y, row in ipairs(rows) do
        for x = 1, #row do g.setcell(left + x - 1, top + y - 1, states[row:sub(x, x)]) end
    end
    g.select(rect)
    g.update()
end

local verdicts = {
    ["garden"] = "It is a Garden of Eden.",
    ["has-predecessor"] = "It is no Garden of Eden: it has a predecessor.",
    ["found"] = "It has an ancestor.",
    ["none"] = "It has no ancestor that stays near its box.",
    ["unknown"] = "Unknown: Eden did not decide it in " .. seconds .. " seconds.",
}

local rect = area()
if g.numlayers() == g.maxlayers() then g.exit("Eden needs a new layer: delete one first.") end
local reply = g.getstring("check: is it a Garden of Eden?\norphan: shrink a Garden to an orphan\n" ..
    "back N: find an ancestor, N generations back", "check", "Eden"):lower()
local word, number = reply:match("^%s*(%a+)%s*(%d*)%s*$")
local generations = tonumber(number or "") or 1
local arguments = ({check = "check", orphan = "orphan", back = "reverse --generations " .. generations})[word or ""]
if not arguments then g.exit("Type check, orphan, or back and a number.") end

local json = ask(arguments, rect)
local message = verdicts[json:match('"verdict":"(.-)"')]
for field, name in pairs({orphan = "orphan", predecessor = "predecessor", pattern = "ancestor"}) do
    local rows = rows_of(json, field)
    if #rows > 0 then
        local back = {orphan = 0, predecessor = 1, pattern = generations}
        draw(rows, rect, json:match('"rule":"(.-)"'), name, back[field])
        message = message .. " The new layer holds the " .. name .. "."
    end
end
if json:find('"minimal":false') and json:find('"verdict":"garden"') then
    message = message .. " It may not be minimal."
end
g.show(message)
