package certify

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"eden/internal/cpu"
	"eden/internal/oracle"
	"eden/life"
)

// gives reports whether three rows of a predecessor give a row of a state.
func gives(rule life.Rule, above, middle, below uint64, row []Cell, state uint64) bool {
	for x, cell := range row {
		block := int(above>>x&7<<6 | middle>>x&7<<3 | below>>x&7)
		want := cell == Live || cell >= 0 && state>>cell&1 != 0
		if cell != Free && rule.Cell(block) != want {
			return false
		}
	}
	return true
}

// extends tries every next row of the predecessor, going away from the seam.
func extends(rule life.Rule, far, near uint64, rows [][]Cell, state uint64) bool {
	if len(rows) == 0 {
		return true
	}
	for next := range uint64(4) << len(rows[0]) {
		if gives(rule, far, near, next, rows[0], state) && extends(rule, near, next, rows[1:], state) {
			return true
		}
	}
	return false
}

// randomTile numbers up to eight variables in no order.
func randomTile(random *rand.Rand) (tile Tile, variables int) {
	width, height, mirrored := 1+random.IntN(4), 1+random.IntN(6), random.IntN(3) == 0
	tile.Rule = oracle.MaybeVary(random, life.Rule{Birth: uint16(random.IntN(512)), Survival: uint16(random.IntN(512))})
	for range height {
		tile.Rows = append(tile.Rows, make([]Cell, width))
		for x := range width {
			tile.Rows[len(tile.Rows)-1][x] = Dead - Cell(random.IntN(3))
		}
	}
	for _, place := range random.Perm(width * height) {
		if row, x := tile.Rows[place/width], place%width; row[x] < 0 && variables < 8 && random.IntN(4) > 0 {
			row[x] = Cell(variables)
			if mirrored {
				row[width-1-x] = row[x]
			}
			variables++
		}
	}
	return tile, variables
}

// randomSeams returns a certificate, and the states that it does not serve.
func randomSeams(random *rand.Rand, tile Tile, variables int) (certificate []byte, unserved []uint64) {
	rowBits, top := len(tile.Rows[0])+2, slices.Clone(tile.Rows[:len(tile.Rows)/2])
	slices.Reverse(top)
	unserved = allStates(variables)
	for range random.IntN(2 << random.IntN(7)) {
		upper, lower := random.Uint64N(1<<rowBits), random.Uint64N(1<<rowBits)
		seam := upper | lower<<rowBits
		certificate = append(certificate, []byte{byte(seam), byte(seam >> 8)}[:(2*rowBits+7)/8]...)
		unserved = slices.DeleteFunc(unserved, func(state uint64) bool {
			return extends(tile.Rule, lower, upper, top, state) && extends(tile.Rule, upper, lower, tile.Rows[len(top):], state)
		})
	}
	return certificate, unserved
}

func allStates(variables int) (states []uint64) {
	for state := range uint64(1) << variables {
		states = append(states, state)
	}
	return states
}

func TestUnservedMatchesBruteForce(t *testing.T) {
	random, partly, c := rand.New(rand.NewPCG(2, 2)), 0, new(Checker)
	for range 400 {
		tile, variables := randomTile(random)
		for _, row := range tile.Rows { // as under a symmetry, a variable shows again anywhere
			for x := range row {
				if row[x] < 0 && variables > 0 && random.IntN(2) == 0 {
					row[x] = Cell(random.IntN(variables))
				}
			}
		}
		certificate, want := randomSeams(random, tile, variables)
		const copies = 3 // of up to 256 states: more than go through together
		got, err := c.Unserved(t.Context(), tile, certificate, slices.Repeat(allStates(variables), copies))
		if err != nil || !slices.Equal(got, slices.Repeat(want, copies)) {
			t.Fatalf("%v with seams %x: got %v, %v; want %v", tile, certificate, got, err, want)
		}
		if len(want) > 0 && len(want) < 1<<variables {
			partly++
		}
	}
	if partly < 20 {
		t.Errorf("only %d tiles were partly served", partly)
	}
}

func TestUncoveredMatchesBruteForce(t *testing.T) {
	random, partly, c := rand.New(rand.NewPCG(1, 1)), 0, new(Checker)
	for range 400 {
		tile, variables := randomTile(random)
		certificate, want := randomSeams(random, tile, variables)
		got, err := c.Uncovered(t.Context(), tile, certificate, len(want))
		if err != nil || !slices.Equal(got, want) {
			t.Fatalf("%v with seams %x: got %v, %v; want %v", tile, certificate, got, err, want)
		}
		if len(want) > 0 && len(want) < 1<<variables {
			partly++
			if _, err := c.Uncovered(t.Context(), tile, certificate, len(want)-1); !errors.Is(err, ErrTooMany) {
				t.Fatalf("%v: one state over the limit gives %v", tile, err)
			}
		}
	}
	if partly < 20 {
		t.Errorf("only %d tiles were partly covered", partly)
	}
}

// These halves have bundles, several rows and both kinds of table. Each pair of members is
// held to Unserved, which shares only the trellis with Uncovered.
func TestUncoveredMatchesUnserved(t *testing.T) {
	random, partly, c := rand.New(rand.NewPCG(4, 4)), 0, new(Checker)
	usual, overflows := mostPairs, 0
	defer func() { mostPairs = usual }()
	for round := range 24 {
		mostPairs = []int{usual, 300}[round/4%2] // Pairs that overflow are settled while others are still being found.
		width, height, variables := 7+random.IntN(2), 5+random.IntN(3), 0
		tile := Tile{Rule: oracle.MaybeVary(random, life.Conway)}
		for y := range height {
			tile.Rows = append(tile.Rows, slices.Repeat([]Cell{Free}, width))
			for x := range width {
				if mirror := tile.Rows[y][width-1-x]; round%3 == 0 && mirror >= 0 {
					tile.Rows[y][x] = mirror
				} else if variables < 19 && (y > height/2 || y == 0 && x%3 == 0) {
					tile.Rows[y][x], variables = Cell(variables), variables+1
				}
			}
		}
		var certificate []byte
		for range []int{1, 2, 4, 70}[round%4] {
			seam := random.Uint32N(1<<(2*width+4)) & random.Uint32() & random.Uint32()
			certificate = append(certificate, byte(seam), byte(seam>>8), byte(seam>>16))
		}
		want, _ := c.Unserved(t.Context(), tile, certificate, allStates(variables))
		if got, err := c.Uncovered(t.Context(), tile, certificate, len(want)); err != nil || !slices.Equal(got, want) {
			t.Fatalf("%v with seams %x: got %d states, %v; want %d", tile, certificate, len(got), err, len(want))
		}
		if len(want) > 0 && len(want) < 1<<variables {
			partly++
			if len(want) > mostPairs<<(c.halves[0].memberBits+c.halves[1].memberBits) {
				overflows++
			}
		}
	}
	if partly < 4 || overflows < 1 {
		t.Errorf("only %d tiles were partly covered, and %d of those overflowed", partly, overflows)
	}
}

// Only a half of 24 or more variables in five rows has quarters of four members. That is too many states to list,
// so a sample of the bundles that the table marks is held to Unserved, member by member.
func TestBundlesOfFourAreServedWhole(t *testing.T) {
	const width, height, sample = 7, 5, 200
	random, c := rand.New(rand.NewPCG(6, 6)), new(Checker)
	var marked, mixed int
	for range 12 {
		tile := Tile{Rule: life.Rule{Birth: 1<<3 | 1<<random.IntN(9), Survival: 1 << random.IntN(9)}}
		for y := range 2 * height {
			row := slices.Repeat([]Cell{Free}, width)
			for x := 0; x < width && y < height-1; x++ {
				row[x] = Cell(y*width + x)
			}
			tile.Rows = append(tile.Rows, row)
		}
		certificate := []byte{byte(random.Uint32()), byte(random.Uint32()), 0}
		rows, seams, err := tile.read(certificate)
		h := &c.halves[0]
		if err := errors.Join(err, h.load(c.trellis(tile.Rule, height), rows[0], width)); err != nil || h.memberBits != 4 {
			t.Fatalf("got %v, and bundles of %d bits", err, h.memberBits)
		}
		h.tabulate(seams[0], 0)
		var states []uint64
		for tries := 0; tries < 1000*sample && len(states) < 16*sample; tries++ {
			bundle := random.IntN(h.bundles())
			for member := 0; member < 16 && has(h.served[0], bundle) == 1; member++ {
				states = append(states, h.state(bundle<<h.memberBits|member))
			}
		}
		marked += len(states) / 16
		if wrong, err := c.Unserved(t.Context(), tile, certificate, states); err != nil || len(wrong) > 0 {
			t.Fatalf("%s: seam %x does not serve %d marked states; %v", tile.Rule, certificate, len(wrong), err)
		}
		// The test means something only if the seam tells the members of some bundles apart.
		states = states[:0]
		for number := range 16 * sample {
			states = append(states, h.state(number/16*5003<<h.memberBits|number%16))
		}
		unserved, _ := c.Unserved(t.Context(), tile, certificate, states)
		if len(unserved)%16 != 0 {
			mixed++
		}
		// Taking the same bundles apart must miss just those states.
		bundles, missed := map[uint32][]member{}, []uint64{}
		for number := range uint32(sample) {
			bundles[number*5003] = nil
		}
		if err := (&rest{ctx: t.Context(), halves: &c.halves, seams: seams}).sign(0, bundles); err != nil {
			t.Fatal(err)
		}
		for number := range uint32(sample) {
			for _, m := range bundles[number*5003] {
				if m.seams[0] == 0 {
					missed = append(missed, m.state)
				}
			}
		}
		if !slices.Equal(missed, unserved) {
			t.Fatalf("%s: seam %x misses %d members, want %d", tile.Rule, certificate, len(missed), len(unserved))
		}
	}
	if marked < 4*sample || mixed < 4 {
		t.Errorf("only %d bundles were marked, and %d seams served a part of some bundle", marked, mixed)
	}
}

// The tables here are random, so that the lists are long enough to split.
func TestPairsMatchTheDefinition(t *testing.T) {
	const halfBits = 11
	random := rand.New(rand.NewPCG(3, 3))
	for _, seams := range []int{0, 1, 2, 5, 8, 13, 24, 39, 63, 64} {
		var halves [2]half
		var signatures [2][1 << halfBits]uint64
		for side := range halves {
			h := &halves[side]
			h.trellis, h.variables = &trellis{loops: fastest()}, make([]Cell, halfBits)
			for i := range seams {
				h.served[i] = make([]bitmap, h.bundles()/bitmapLanes)
			}
			for bundle := range h.bundles() {
				for i, share := 0, 0.1+0.9*random.Float64(); i < seams; i++ {
					if random.Float64() < share {
						h.served[i][bundle/bitmapLanes][bundle%8] |= 1 << (bundle / 8 % 64)
						signatures[side][bundle] |= 1 << i
					}
				}
			}
		}
		times := new([1 << halfBits][1 << halfBits]uint8)
		count := func(top, bottom int) error {
			times[top][bottom]++
			return nil
		}
		if err := new(pairs).check(t.Context(), &halves, seams, count); err != nil {
			t.Fatal(err)
		}
		for top := range times {
			for bottom, got := range &times[top] {
				if got > 1 || (got == 1) != (signatures[0][top]&signatures[1][bottom] == 0) {
					t.Fatalf("%d seams: pair %d, %d is reported %d times", seams, top, bottom, got)
				}
			}
		}
	}
}

func TestVectorLoopsMatchThePlainOnes(t *testing.T) {
	run := func(l loops) (results []uint64) {
		random := rand.New(rand.NewPCG(5, 5))
		for n := range 40 {
			var s square
			for i := range bitmapLanes {
				s[i/8][i%8] = random.Uint64() & random.Uint64() & random.Uint64()
			}
			layer, rows, items := slices.Clone(s[:]), slices.Clone(s[:]), make([]item, n)
			slices.Reverse(rows)
			edges, numbers := make([]edge, n), make([]uint16, n%9)
			for i := range n {
				edges[i], items[i] = edge{uint16(random.IntN(32)), uint16(random.IntN(32))}, item{random.Uint64(), uint64(i)}
				copy(numbers[i%max(len(numbers), 1):], []uint16{uint16(random.IntN(14))})
			}
			results = append(results, uint64(l.disjoint(items, slices.Concat(s[0][:], s[1][:], s[2][:])[:8+n/2&^7])))
			l.follow(layer[32:], layer, edges, &rows[0])
			l.meet(&layer[0], layer[1:][:n%7], layer[32:])
			l.union((*row)(rows[60:]), (*row)(rows[56:]), rows, numbers)
			l.gather(&s, slices.Repeat([][]bitmap{layer, rows}, n/2), n)
			l.transpose(&s)
			list, missed := new([bitmapLanes]item), make([]item, n)
			low, served := l.upTo(list, &s, n, n/3), l.divide(items, missed, n)
			for _, it := range slices.Concat(list[:low], items[:served], missed[:n-served]) {
				results = append(results, it.signature, it.number)
			}
			for _, words := range slices.Concat(layer, rows, s[:]) {
				results = append(results, words[:]...)
			}
		}
		return results
	}
	for _, kernel := range cpu.Kernels() {
		t.Setenv("EDEN_KERNEL", kernel.String())
		if !slices.Equal(run(fastest()), run(plain)) {
			t.Errorf("%s differs", kernel)
		}
	}
}

func TestRefusals(t *testing.T) {
	var large [][]Cell
	for y := range 2 {
		large = append(large, make([]Cell, 29))
		for x := range 29 {
			large[y][x] = Cell(29*y + x)
		}
	}
	for _, c := range []struct {
		rows        [][]Cell
		certificate string
		want        string
	}{
		{nil, "", "from 1x1"},
		{[][]Cell{{0, 1}, {2}}, "", "one length"},
		{[][]Cell{{64}}, "", "from 0 to 63"},
		{[][]Cell{{0}, {0}}, "", "both halves"},
		{[][]Cell{slices.Concat(large[0], large[1][:1]), slices.Repeat([]Cell{Dead}, 30)}, "", "30 variables"},
		{[][]Cell{{0, 1, 2}}, "abc", "whole number of seams"},
		{[][]Cell{{0, 1, 2}}, "\x00\x80", "wider than its tile"},
		{[][]Cell{{0}}, "\xff", "wider than its tile"},
	} {
		_, err := new(Checker).Uncovered(t.Context(), Tile{life.Conway, c.rows}, []byte(c.certificate), 10)
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%v: got %v, want %q", c.rows, err, c.want)
		}
	}
	// The most variables are taken in a half of any shape, even one that is low and wide.
	if err := new(half).load(new(Checker).trellis(life.Conway, 1), large[:1], 29); err != nil {
		t.Error(err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := new(Checker).Uncovered(ctx, Tile{life.Conway, [][]Cell{{0}}}, nil, 10)
	if !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled check gives %v", err)
	}
}
