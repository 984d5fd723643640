package store

import (
	"context"
	"database/sql"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"iter"

	"eden/internal/search/plan"
	"eden/life"
	"eden/symmetry"
)

// A Garden is one class of Gardens, by its largest image.
type Garden struct {
	plan.Garden
	Images, Live int
	Minimal      *life.Pattern // its orphan, or nil if it has not been minimised
	// These count the cells of Minimal, or else of the core.
	OrphanDefined, OrphanLive int
}

// Orphan returns the smallest part of the Garden known to have no predecessor.
func (g Garden) Orphan(p *plan.Plan) *life.Pattern {
	if g.Minimal != nil {
		return g.Minimal
	}
	return p.Part(g.State, g.Core)
}

const gardenColumns = "state, core, images, live, orphan, orphan_defined, orphan_live"

// fields lists where to scan gardenColumns.
func (g *Garden) fields() []any {
	return []any{
		stateField{&g.State}, stateField{&g.Core}, &g.Images, &g.Live,
		patternField{&g.Minimal}, &g.OrphanDefined, &g.OrphanLive,
	}
}

func stateValue(s symmetry.State) []byte {
	return binary.BigEndian.AppendUint64(binary.BigEndian.AppendUint64(make([]byte, 0, 16), s.Hi), s.Lo)
}

type stateField struct{ state *symmetry.State }

func (f stateField) Scan(value any) error {
	b, ok := value.([]byte)
	if !ok || len(b) != 16 {
		return fmt.Errorf("%v is not a state", value)
	}
	*f.state = symmetry.State{Hi: binary.BigEndian.Uint64(b), Lo: binary.BigEndian.Uint64(b[8:])}
	return nil
}

func patternValue(p *life.Pattern) any {
	if p == nil {
		return nil
	}
	rows, _ := p.MarshalJSON()
	return string(rows)
}

type patternField struct{ pattern **life.Pattern }

func (f patternField) Scan(value any) error {
	*f.pattern = nil
	if value == nil {
		return nil
	}
	return json.Unmarshal(fmt.Appendf(nil, "%s", value), f.pattern)
}

// pageRows is how many Gardens a listing reads at a time. Between pages it
// holds no lock, so a slow reader cannot hold up a running search.
const pageRows = 1000

// pages yields the Gardens of a query that takes the last key seen, and gives
// the next page in order of key, each row with its key first.
func (s *Store) pages(query string, start any) iter.Seq2[Garden, error] {
	return func(yield func(Garden, error) bool) {
		for key := start; ; {
			var page []Garden
			var g Garden
			err := s.each(fmt.Sprintf("%s LIMIT %d", query, pageRows), append([]any{&key}, g.fields()...), func() error {
				page = append(page, g)
				return nil
			}, key)
			if err != nil {
				yield(Garden{}, err)
				return
			}
			for _, g := range page {
				if !yield(g, nil) {
					return
				}
			}
			if len(page) < pageRows {
				return
			}
		}
	}
}

// Gardens yields every class, in order of state. The loop may call the store.
func (s *Store) Gardens() iter.Seq2[Garden, error] {
	return s.pages("SELECT state, "+gardenColumns+" FROM gardens WHERE state > ? ORDER BY state", []byte{0})
}

// Smallest returns the n classes whose orphans have the fewest defined cells.
func (s *Store) Smallest(n int) ([]Garden, error) { return s.SmallestAfter(-1, -1, n) }

// SmallestAfter is Smallest among the orphans that have more defined cells than
// given, or as many and more live ones.
func (s *Store) SmallestAfter(defined, live, n int) (best []Garden, err error) {
	var g Garden
	query := "SELECT " + gardenColumns + " FROM gardens WHERE (orphan_defined, orphan_live) >= (?, ?) " +
		"ORDER BY " + orders[FewestDefined] + " LIMIT ?"
	err = s.each(query, g.fields(), func() error {
		best = append(best, g)
		return nil
	}, defined, live+1, n) // With >, SQLite would walk through all the ties.
	return best, err
}

// Lookup returns the class whose largest image is the given state, or nil.
func (s *Store) Lookup(state symmetry.State) (found *Garden, err error) {
	err = s.read(context.Background(), func(tx transaction) error {
		found, err = lookup(tx, state)
		return err
	})
	return found, err
}

func lookup(tx transaction, state symmetry.State) (found *Garden, err error) {
	var g Garden
	err = tx.each("SELECT "+gardenColumns+" FROM gardens WHERE state = ?", g.fields(), func() error {
		found = &g
		return nil
	}, stateValue(state))
	return found, err
}

// GardensOf lists the states of the classes whose largest image is in a tile, in order.
func (s *Store) GardensOf(tile uint64) (states []symmetry.State, err error) {
	var state symmetry.State
	first := s.Plan.First(tile)
	err = s.each("SELECT state FROM gardens WHERE state BETWEEN ? AND ? ORDER BY state",
		[]any{stateField{&state}}, func() error {
			states = append(states, state)
			return nil
		}, stateValue(first), stateValue(first.Or(symmetry.LowBits(s.Plan.TileBits))))
	return states, err
}

// SetMinimal stores the minimal orphan of a class. It needs no Lock.
func (s *Store) SetMinimal(state symmetry.State, orphan *life.Pattern) error {
	return s.writeError(s.change(context.Background(), func(tx transaction) error {
		return setMinimal(tx.Exec, "gardens", state, orphan)
	}))
}

type executor func(query string, args ...any) (sql.Result, error)

func setMinimal(exec executor, table string, state symmetry.State, orphan *life.Pattern) error {
	_, err := exec("UPDATE "+table+" SET orphan = ?, orphan_defined = ?, orphan_live = ? WHERE state = ?",
		patternValue(orphan), orphan.Defined(), orphan.Live(), stateValue(state))
	return err
}
