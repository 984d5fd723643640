package format

import (
	"errors"
	"fmt"
	"image"
	"strconv"
	"strings"
)

const (
	// maxNodes holds a 4096x4096 soup, in 20 MB.
	maxNodes = 350_000
	// maxLevel keeps a node's side, 2^level, within an int.
	maxLevel = strconv.IntSize - 2
	// A leaf of a two-state file is 8x8.
	leafLevel, leafSide = 3, 8
)

// A node is a square of a macrocell file's quadtree.
type node struct {
	level uint8
	used  bool // It is a quarter of another.
	// A two-state leaf has its cells as bits. Any other node has quarters: nw,
	// ne, sw and se, which are cells at level 1 and node numbers above it.
	bits     uint64
	quarters [4]int32
	bounds   image.Rectangle // Of the cells that are not blank.
}

// A quadtree lists nodes, children first. Node 0 is blank, at any level.
type quadtree struct {
	nodes []node
	blank Cell
}

func isMacrocellMark(line string) bool { return strings.HasPrefix(line, "[M2]") }

// macrocell reads Golly's hashed quadtree. A few lines can describe an immense
// pattern, so its size is worked out from the tree before any cell is.
func (r *reader) macrocell(text string) (*Box, error) {
	text = r.firstPattern(text, isMacrocellMark)
	t := quadtree{nodes: make([]node, 1, min(strings.Count(text, "\n"), maxNodes)+2)}
	last := 0
	for n, line := range lines(text) {
		switch {
		case line == "" || isMacrocellMark(line):
		case strings.HasPrefix(line, "#FRAME"):
			return nil, errorAt(n, "timelines are not supported: save one frame")
		case line[0] == '#':
			if err := r.commentLine(n, line); err != nil {
				return nil, err
			}
		case len(t.nodes) > maxNodes:
			return nil, errorAt(n, "the tree is too large: the limit is %d nodes", maxNodes)
		default:
			parse := parseLeaf
			if '0' <= line[0] && line[0] <= '9' {
				parse = func(line string) (node, error) { return t.parseBranch(line, r) }
			}
			next, err := parse(line)
			if err != nil {
				return nil, errorAt(n, "%w", err)
			}
			t.nodes = append(t.nodes, next)
			last = n
		}
	}
	root := &t.nodes[len(t.nodes)-1]
	if err := checkSize(root.bounds.Dx(), root.bounds.Dy()); err != nil {
		return nil, errorAt(last, "%w", err)
	}
	for i := 1; i < len(t.nodes)-1; i++ {
		if !t.nodes[i].used {
			r.warn("node %d is not a part of the last node, so the file may be cut short", i)
			break
		}
	}
	p := newBox(root.bounds.Dx(), root.bounds.Dy())
	fill(p.Cells, t.blank)
	t.draw(p, root, image.Point{}.Sub(root.bounds.Min))
	if half := 1 << root.level / 2; half > 0 { // Golly's origin is just right of and above the root's centre.
		r.file.Position = new(root.bounds.Min.Sub(image.Pt(half, half-1)))
	}
	return p, nil
}

// parseLeaf reads rows of . and *, each ended by $.
func parseLeaf(line string) (node, error) {
	leaf := node{level: leafLevel}
	x, y := 0, 0
	for _, letter := range line {
		switch {
		case letter == '$':
			x, y = 0, y+1
			continue
		case letter != '.' && letter != '*':
			return leaf, fmt.Errorf("unexpected %q in a macrocell leaf: want ., * or $", letter)
		case x >= leafSide || y >= leafSide:
			return leaf, errors.New("a macrocell leaf is larger than 8x8")
		case letter == '*':
			leaf.bits |= 1 << (y*leafSide + x)
			leaf.bounds = leaf.bounds.Union(image.Rect(x, y, x+1, y+1))
		}
		x++
	}
	return leaf, nil
}

// parseBranch reads a level and four quarters.
func (t *quadtree) parseBranch(line string, r *reader) (node, error) {
	var numbers []int
	for field := range strings.FieldsSeq(line) {
		number, err := strconv.ParseUint(field, 10, 31)
		numbers = append(numbers, int(number))
		if err != nil || len(numbers) > 5 {
			numbers = nil
			break
		}
	}
	if len(numbers) != 5 || numbers[0] == 0 {
		return node{}, fmt.Errorf("%q is not a macrocell node: want a level and four numbers", clip(line))
	}
	if numbers[0] > maxLevel {
		return node{}, fmt.Errorf("a node of level %d is too large: the limit is level %d", numbers[0], maxLevel)
	}
	branch := node{level: uint8(numbers[0])}
	for i, number := range numbers[1:] {
		var bounds image.Rectangle
		switch {
		case branch.level == 1:
			c, err := r.cellOf(number)
			if err != nil {
				return branch, err
			}
			t.blank, _ = r.cellOf(0)
			if c != t.blank {
				bounds = image.Rect(0, 0, 1, 1)
			}
			number = int(c)
		case number >= len(t.nodes):
			return branch, fmt.Errorf("node %d is used before it is defined", number)
		case number > 0 && t.nodes[number].level != branch.level-1:
			return branch, fmt.Errorf("node %d has level %d, so it cannot be a quarter of a node of level %d",
				number, t.nodes[number].level, branch.level)
		default:
			bounds = t.nodes[number].bounds
			t.nodes[number].used = true
		}
		branch.quarters[i] = int32(number)
		branch.bounds = branch.bounds.Union(bounds.Add(branch.corner(i)))
	}
	return branch, nil
}

// corner gives the top left cell of a quarter.
func (n *node) corner(quarter int) image.Point {
	return image.Pt(quarter%2, quarter/2).Mul(1 << (n.level - 1))
}

// draw copies a node into p, with its top left cell at the given point.
func (t *quadtree) draw(p *Box, n *node, at image.Point) {
	if n.bounds.Empty() {
		return
	}
	if n.bits != 0 {
		for i := range leafSide * leafSide {
			if n.bits>>i&1 != 0 {
				p.set(at.X+i%leafSide, at.Y+i/leafSide, Alive)
			}
		}
		return
	}
	for i, quarter := range n.quarters {
		if corner := at.Add(n.corner(i)); n.level > 1 {
			t.draw(p, &t.nodes[quarter], corner)
		} else if Cell(quarter) != t.blank {
			p.set(corner.X, corner.Y, Cell(quarter))
		}
	}
}
