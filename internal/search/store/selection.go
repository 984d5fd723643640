package store

import (
	"context"
	"fmt"
	"iter"

	"eden/life"
	"eden/symmetry"
)

// An Order ranks Gardens by their orphans.
type Order string

// The orders.
const (
	FewestDefined Order = "defined"
	FewestLive    Order = "live"
	LowestDensity Order = "density"
)

const density = "1.0 * orphan_live / max(orphan_defined, 1)"

var orders = map[Order]string{
	FewestDefined: "orphan_defined, orphan_live, state",
	FewestLive:    "orphan_live, orphan_defined, state",
	LowestDensity: density + ", orphan_defined, state",
}

// ParseOrder reads an order's name.
func ParseOrder(text string) (Order, error) {
	if _, ok := orders[Order(text)]; !ok {
		return "", fmt.Errorf("want %s, %s or %s", FewestDefined, FewestLive, LowestDensity)
	}
	return Order(text), nil
}

// A Query picks Gardens by their orphans. A negative bound is no bound.
type Query struct {
	Order               Order
	MaxDefined, MaxLive int
	MaxDensity          float64
	Limit               int
}

// Unfiltered returns the query with only its order and limit.
func (q Query) Unfiltered() Query { return Query{q.Order, -1, -1, -1, q.Limit} }

// A Selection is Gardens in some order. SQLite keeps it in a temporary file, so
// it takes little memory however long it is, and the checkpoint is not changed.
type Selection struct {
	store *Store
	table string
}

// Select returns the Gardens that a query picks. It lasts until the store closes.
func (s *Store) Select(q Query) (*Selection, error) { return (&Selection{s, "gardens"}).Select(q) }

// Select returns the Gardens that a query picks from this selection.
func (l *Selection) Select(q Query) (*Selection, error) {
	picked := &Selection{l.store, fmt.Sprintf("selection%d", l.store.selections.Add(1))}
	create := fmt.Sprintf(`CREATE TEMP TABLE %s AS SELECT %s FROM %s
		WHERE (?1 < 0 OR orphan_defined <= ?1) AND (?2 < 0 OR orphan_live <= ?2) AND (?3 < 0 OR %s <= ?3)
		ORDER BY %s LIMIT ?4`, picked.table, gardenColumns, l.table, density, orders[q.Order])
	err := l.store.pastJournals(context.Background(), func() error {
		_, err := l.store.db.Exec(create, q.MaxDefined, q.MaxLive, q.MaxDensity, q.Limit)
		return err
	})
	return picked, l.store.readError(err)
}

// Only returns a selection of just some of these Gardens, in the order given.
func (l *Selection) Only(gardens []Garden) (*Selection, error) {
	picked, err := l.Select(Query{Order: FewestDefined, Limit: 0})
	for _, g := range gardens {
		if err != nil {
			break
		}
		_, err = l.store.db.Exec(fmt.Sprintf("INSERT INTO %s SELECT %s FROM gardens WHERE state = ?",
			picked.table, gardenColumns), stateValue(g.State))
	}
	return picked, l.store.readError(err)
}

// All yields the selection in order. The loop may call the store.
func (l *Selection) All() iter.Seq2[Garden, error] {
	return l.store.pages("SELECT rowid, "+gardenColumns+" FROM "+l.table+" WHERE rowid > ? ORDER BY rowid", 0)
}

// Unminimised counts the Gardens whose orphan is only a core.
func (l *Selection) Unminimised() (n int, err error) {
	err = l.store.db.QueryRow("SELECT count(*) FROM " + l.table + " WHERE orphan IS NULL").Scan(&n)
	return n, l.store.readError(err)
}

// SetMinimal gives a Garden its minimal orphan, in this selection only.
func (l *Selection) SetMinimal(state symmetry.State, orphan *life.Pattern) error {
	const index = "CREATE INDEX IF NOT EXISTS temp.%[1]s_state ON %[1]s (state)"
	if _, err := l.store.db.Exec(fmt.Sprintf(index, l.table)); err != nil {
		return l.store.readError(err)
	}
	return l.store.writeError(setMinimal(l.store.db.Exec, l.table, state, orphan))
}

// FirstSight reports whether this selection has not been shown a key before. The
// keys are in a temporary file too.
func (l *Selection) FirstSight(key string) (bool, error) {
	const note = `CREATE TEMP TABLE IF NOT EXISTS %[1]s_seen (key TEXT PRIMARY KEY) WITHOUT ROWID;
		INSERT OR IGNORE INTO %[1]s_seen VALUES (?)`
	result, err := l.store.db.Exec(fmt.Sprintf(note, l.table), key)
	if err != nil {
		return false, l.store.readError(err)
	}
	n, err := result.RowsAffected()
	return n > 0, err
}
