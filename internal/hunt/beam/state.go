package beam

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"math"
	"slices"

	"eden/hunt/spec"

	"eden/internal/sweep"
)

// A saved state is, in little-endian order:
//
//	header
//	for each strain, the plain one first: savedStrain, its lessons,
//	    and for each find a savedFind and its columns
//	the CRC-32 of all that
//
// The largest, at height 9, takes 3.2 MB.
type (
	header struct {
		Magic   [8]byte
		Version uint16
		Job     [sha256.Size]byte // of its name
	}
	savedStrain struct {
		Tally        tally
		Fresh, Finds uint16
		HasChampion  bool // It is then the first of the finds.
	}
	savedFind struct {
		Width  uint16
		Garden bool
		Left   int32
	}
)

const stateVersion = 1

var order = binary.LittleEndian

func (h *Hunt) header() header {
	return header{[8]byte([]byte("EdenHunt")), stateVersion, sha256.Sum256([]byte(h.job.String()))}
}

// Marshal saves the pools and the lessons, in less than 4 MiB.
func (h *Hunt) Marshal() (data []byte) {
	put := func(value any) { data, _ = binary.Append(data, order, value) } // every size is fixed
	h.mu.Lock()
	defer h.mu.Unlock()
	put(h.header())
	for _, s := range h.strains {
		finds := s.pool
		if s.champion != nil {
			finds = append(pool{s.champion}, finds...)
		}
		put(savedStrain{s.tally, uint16(s.fresh), uint16(len(finds)), s.champion != nil})
		data = s.lessons.Append(data)
		for _, f := range finds {
			put(savedFind{uint16(len(f.line)), f.cost != unfinished, int32(f.left)})
			put([]sweep.Column(f.line))
		}
	}
	return order.AppendUint32(data, crc32.ChecksumIEEE(data))
}

// Unmarshal returns the hunt that Marshal saved. It refuses damage, and another
// job's state. It does not sweep the finds again, so a state from a stranger may
// mislead the hunt and its Status.
func Unmarshal(job spec.Job, data []byte) (*Hunt, error) {
	h, err := New(job)
	if err != nil {
		return nil, err
	}
	if err := h.read(data); err != nil {
		return nil, fmt.Errorf("cannot read the hunt's saved state: %w", err)
	}
	return h, nil
}

var errShort = errors.New("it is cut short")

func (h *Hunt) read(data []byte) error {
	end := max(len(data)-4, 0)
	in, want := bytes.NewBuffer(data[:end]), h.header()
	var got header
	switch err := binary.Read(in, order, &got); {
	case err != nil:
		return errShort
	case got.Magic != want.Magic:
		return errors.New("it is something else")
	case order.Uint32(data[end:]) != crc32.ChecksumIEEE(data[:end]):
		return errors.New("it is damaged")
	case got.Version != want.Version:
		return fmt.Errorf("its format is %d, and this release of Eden reads %d", got.Version, want.Version)
	case got.Job != want.Job:
		return errors.New("it belongs to another job")
	}
	for _, s := range h.strains {
		if err := h.readStrain(in, s); err != nil {
			return err
		}
	}
	if in.Len() > 0 {
		return errors.New("it is too long")
	}
	return nil
}

// maxCount keeps sums of counts from overflowing.
const maxCount = math.MaxInt64 / 64

func (h *Hunt) readStrain(in *bytes.Buffer, s *strain) error {
	var saved savedStrain
	if binary.Read(in, order, &saved) != nil {
		return errShort
	}
	s.tally, s.fresh = saved.Tally, int(saved.Fresh)
	counts := []int64{
		s.Beams, s.Work, s.Learning, s.Restarts, s.StartBeams, s.StartWork, s.Stalled,
		s.Beams - s.StartBeams, s.Work - s.StartWork,
	}
	if slices.Min(counts) < 0 || slices.Max(counts) > maxCount || saved.Finds > 1024 {
		return errors.New("a count is out of range")
	}
	if err := s.lessons.Read(in.Next(s.lessons.Size())); err != nil {
		return err
	}
	for i := range saved.Finds {
		f, err := h.readFind(in, s.mirror)
		if err != nil {
			return err
		}
		if i == 0 && saved.HasChampion {
			s.champion = f
		} else {
			s.pool = append(s.pool, f)
		}
	}
	return nil
}

func (h *Hunt) readFind(in *bytes.Buffer, mirror bool) (*find, error) {
	var saved savedFind
	if binary.Read(in, order, &saved) != nil {
		return nil, errShort
	}
	f := &find{line: make(line, saved.Width), cost: unfinished, left: int(saved.Left)}
	if binary.Read(in, order, []sweep.Column(f.line)) != nil {
		return nil, errShort
	}
	valid := len(f.line) > 0 && len(f.line) <= widthOf(h.job) && f.left > 0 && h.admits(f.line, mirror)
	for _, c := range f.line {
		valid = valid && c.Live&c.Free == 0 && (c.Live|c.Free)>>h.job.Height == 0
	}
	if !valid {
		return nil, errors.New("a pattern in it does not suit the job")
	}
	if saved.Garden {
		f.cost = costOf(h.job, f.line)
	}
	return f, nil
}

// Merge takes in another hunt's saved state: the best of both pools, and the
// mean of the lessons. It keeps the larger of each count, so merging a state
// twice adds nothing. It may be called while hunters run.
func (h *Hunt) Merge(data []byte) error {
	other, err := Unmarshal(h.job, data)
	if err != nil {
		return err
	}
	h.mu.Lock()
	defer h.mu.Unlock()
	for i, s := range h.strains {
		from := other.strains[i]
		for _, f := range from.pool {
			s.pool.add(f, nil, h.job.Height)
		}
		if ours, theirs := s.lessons.Samples(), from.lessons.Samples(); theirs > 0 {
			s.lessons.Blend(ours/(ours+theirs), from.lessons, theirs/(ours+theirs))
			s.model = nil
		}
		if from.champion != nil && compare(from.champion, s.best()) < 0 {
			s.champion = from.champion
		}
		s.fresh = min(s.fresh, from.fresh)
		s.Beams = max(s.Beams, from.Beams)
		s.Work = max(s.Work, from.Work)
		s.Learning = max(s.Learning, from.Learning)
	}
	return nil
}
