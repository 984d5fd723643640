package crew

import (
	"eden/internal/search/plan"
	"eden/symmetry"
)

const megabyte = 1e6

// threadBytes estimates the most memory that one thread takes, if it only searches or if it
// also checks. The factors are fitted to the peaks in docs/performance.md.
func threadBytes(p *plan.Plan, checks bool) uint64 {
	search, check := uint64(150*megabyte), uint64(150*megabyte)
	if p.Product {
		topRows := p.Cut.Height / 2
		tables := tableBytes(p, p.TileBits-p.BottomBits(), topRows) + tableBytes(p, p.BottomBits(), p.Cut.Height-topRows)
		// The columns that a half's predecessor may have grow fourfold with each row.
		columns := uint64(1)<<(2*topRows) + uint64(1)<<(2*(p.Cut.Height-topRows))
		search += min(tables*9/4, 900*megabyte) + columns*4e3
		check += min(tables*5, 1650*megabyte) + columns*36e3
	}
	switch {
	case !checks:
		return search
	case p.TileBits >= largeTileBits:
		return max(search, check)
	}
	return search + check
}

// tableBytes is the size of the tables of a half with so many free cells. Each has a bit for each
// bundle of halves. A bundle has one member if the half is mirrored, 16 if it is
// large and tall, and else 4.
func tableBytes(p *plan.Plan, cells, rows int) uint64 {
	const tables, maxBundleBits = 65, 25
	switch {
	case p.Group() != symmetry.None:
	case rows >= 5 && cells >= 24:
		cells -= 4
	default:
		cells = max(cells-2, 0)
	}
	return tables << min(cells, maxBundleBits) / 8
}
