package ask

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"image/gif"
	"math/bits"
	"reflect"
	"strings"
	"testing"

	"eden/life"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func rows(text string) []*life.Pattern {
	return []*life.Pattern{must(life.FromRows(strings.Split(text, "/")...))}
}

// follow hands each answer to hear, and returns the last.
func follow(ctx context.Context, t *testing.T, request Request, hear func(Answer)) (last Answer) {
	t.Helper()
	Ask(ctx, must(json.Marshal(request)), 1, func(line []byte) {
		if last.Done {
			t.Errorf("%s came after the last answer", line)
		}
		last = Answer{}
		if err := json.Unmarshal(line, &last); err != nil {
			t.Error(err)
		}
		hear(last)
	})
	if !last.Done {
		t.Errorf("the last answer is not done: %+v", last)
	}
	return last
}

func answer(t *testing.T, request Request) Answer {
	t.Helper()
	return follow(t.Context(), t, request, func(Answer) {})
}

// A 3x3 board with a dead edge is small enough to step every state, and most are Gardens.
func TestQuestionsAgainstBruteForce(t *testing.T) {
	const states = 1 << 9
	pattern := func(state int) *life.Pattern {
		p := life.NewPattern(3, 3)
		for i := range 9 {
			p.Set(i%3, i/3, life.Cell(state>>i&1))
		}
		return p
	}
	var parents, grandparents [states]int
	number := map[string]int{}
	for state := range states {
		number[pattern(state).String()] = state
	}
	next := func(state int) int { return number[life.Conway.StepOn(life.DeadEdge, pattern(state)).String()] }
	for state := range states {
		parents[next(state)]++
		grandparents[next(next(state))]++
	}
	met := map[string]bool{}
	for state := 0; state < states; state += 7 {
		want := map[string]string{
			"garden": "No, it goes back at least 2", "parents": fmt.Sprintf(" %d parent", parents[state]),
			"ancestor": "This evolves into it in 2", "nearest": "No cell need change", "orphan": "holds no orphan",
		}
		if grandparents[state] == 0 {
			distance := 9
			for other, n := range grandparents {
				if n > 0 {
					distance = min(distance, bits.OnesCount(uint(state^other)))
				}
			}
			want["garden"] = "No, but its past ends 1 generation back"
			want["ancestor"] = "no ancestor 2 generations back"
			want["nearest"] = fmt.Sprintf("With %d cell", distance)
			want["orphan"] = "It needs"
		}
		if parents[state] == 0 {
			want["garden"] = "Yes"
			want["parents"] = "None"
		}
		met[want["garden"]] = true
		for task, headline := range want {
			got := answer(t, Request{Task: task, Rule: "B3/S23:P3,3", Generations: 2, Frames: []*life.Pattern{pattern(state)}})
			if !strings.Contains(got.Headline, headline) {
				t.Errorf("%s of state %d: %q %s, want %q", task, state, got.Headline, got.Error, headline)
			}
			if len(got.Frames) < 2 {
				continue
			}
			reached := number[must(life.Read(strings.NewReader(got.RLE), life.ReadOptions{Bounded: true})).Pattern.String()]
			for range got.Frames[1:] {
				reached = next(reached)
			}
			for _, cell := range got.Changed {
				reached ^= 1 << (cell[0] + 3*cell[1])
			}
			if reached != state {
				t.Errorf("%s of state %d: the RLE leads to state %d", task, state, reached)
			}
		}
	}
	if len(met) != 3 {
		t.Errorf("the states give only the verdicts %v", met)
	}
}

func TestAParentPlaysIntoTheBox(t *testing.T) {
	got := answer(t, Request{Task: "garden", Generations: 2, Pad: 1, Frames: rows("O?")})
	const want = "????????/????????/??....??/??.O#.??/??....??/????????/????????"
	last := got.Frames[2].Clone()
	last.Set(4, 3, life.Free) // The pattern's free cell ends up either way.
	if text := strings.Join(last.Rows(), "/"); text != strings.Replace(want, "#", "?", 1) || got.Finite {
		t.Errorf("the last frame is %s, finite %v", text, got.Finite)
	}
}

func TestTooManyParentsToCountGiveABound(t *testing.T) {
	got := answer(t, Request{Task: "parents", Generations: 1, Pad: 7, Frames: rows("O")})
	if got.Headline != "It has at least 1,000 parents." || len(got.Warnings) != 1 {
		t.Errorf("got %q, %q, %q", got.Headline, got.Warnings, got.Error)
	}
}

func TestPlayGrowsTheBoxAsNeeded(t *testing.T) {
	got := answer(t, Request{Task: "play", Generations: 3, Frames: rows("OOO")})
	if want := rows("..O../..O../..O..")[0]; len(got.Frames) != 4 || !got.Frames[3].Equal(want) {
		t.Errorf("got %v", got.Frames)
	}
	saved := answer(t, Request{Task: "gif", Frames: got.Frames})
	if frames := len(must(gif.DecodeAll(bytes.NewReader(saved.Data))).Image); frames != 4 {
		t.Errorf("the GIF has %d frames", frames)
	}
}

func TestEveryExampleReads(t *testing.T) {
	groups := map[string]int{}
	for _, example := range answer(t, Request{Task: "examples"}).Examples {
		groups[example.Group]++
		got := answer(t, Request{Task: "read", Data: []byte(example.RLE)})
		if got.Error != "" || got.Warnings != nil || got.Frames[0].Live() == 0 || example.Name == "" {
			t.Errorf("%q: %+v", example.Name, got)
		}
	}
	if groups[ourRecords] != len(records) || groups[ourFinds] == 0 {
		t.Errorf("the groups are %v", groups)
	}
}

func TestReading(t *testing.T) {
	const history = "x = 3, y = 2, rule = LifeHistory\n.AB$2AB!"
	for _, c := range []struct {
		text             string
		reading          Reading
		rows, rule, warn string
	}{
		{".O\nO?", Reading{}, ".O/O?", "", ""},
		{"x = 1, y = 1, rule = B36/S23:T3,3\no!", Reading{}, ".../.O./...", "B36/S23:T3,3", ""},
		{"x = 1, y = 1, rule = B2/S34H\no!", Reading{KeepRule: true}, "O", "B2/S", "replaces"},
		{history, Reading{}, ".O./OO.", "B3/S23", "“Published orphan”"},
		{history, Reading{HistoryOrphan: true}, "?O./OO.", "B3/S23", ""},
	} {
		got := answer(t, Request{Task: "read", Rule: "Seeds", Data: []byte(c.text), Reading: c.reading})
		warning := strings.Join(got.Warnings, "")
		if !reflect.DeepEqual(got.Frames, rows(c.rows)) || got.Rule != c.rule ||
			!strings.Contains(warning, c.warn) || (warning == "") != (c.warn == "") {
			t.Errorf("%q: %+v", c.text, got)
		}
	}
}

func TestRefusals(t *testing.T) {
	cell := rows("O")
	for want, request := range map[string]Request{
		"no task":                 {Task: "solve"},
		"there is no pattern":     {Task: "garden", Generations: 1, Frames: []*life.Pattern{nil}},
		"from 1 to 50":            {Task: "ancestor", Frames: cell},
		"from 0 to 50":            {Task: "parents", Generations: 1, Pad: -1, Frames: cell},
		"hexagonal":               {Task: "orphan", Generations: 1, Rule: "B2/S34H", Frames: cell},
		"no room around it":       {Task: "garden", Generations: 1, Pad: 1, Rule: "B3/S23:T4,4", Frames: cell},
		"too large for this page": {Task: "read", Data: []byte("x = 300, y = 300\no!")},
		"B0":                      {Task: "nearest", Generations: 1, Rule: "B0/S8", Frames: cell},
		"“Format: table”":         {Task: "read", Data: []byte("11 11\n11 11")},
		"no shape for":            {Task: "word", Text: "é"},
		"needs a frame":           {Task: "gif"},
	} {
		if got := answer(t, request); !strings.Contains(got.Error, want) {
			t.Errorf("%s: got %q, want %q", request.Task, got.Error, want)
		}
	}
}

func TestStoppedWorkGivesNoVerdict(t *testing.T) {
	garden := answer(t, Request{Task: "read", Data: []byte(classics[0].RLE)}).Frames
	for _, task := range []string{"garden", "orphan", "parents", "ancestor"} {
		ctx, stop := context.WithCancel(t.Context())
		last := follow(ctx, t, Request{Task: task, Generations: 1, Frames: garden}, func(got Answer) {
			stop()
			if got.Headline != "" {
				t.Errorf("%s says %q", task, got.Headline)
			}
		})
		if last.Error == "" {
			t.Errorf("%s ends with %+v", task, last)
		}
	}
}
