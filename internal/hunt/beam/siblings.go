package beam

// noteMisses keeps the nodes of the level that have the smallest sets.
func (s *search) noteMisses() {
	s.ranked.reset(maxSiblings)
	for i, n := range s.level {
		s.ranked.add(float32(n.set.Frontiers())*(1+s.rand.Float32()/2), uint64(i))
	}
	for _, rank := range s.ranked.sorted() {
		s.misses = append(s.misses, s.level[rank.item()].link)
	}
}

// siblings deals the ties among the near misses.
func (s *search) siblings() (lines []line) {
	if s.job.Template != nil {
		return nil
	}
	ties, misses := s.ties, s.misses
	for len(lines) < maxSiblings && len(ties)+len(misses) > 0 {
		from := &misses
		if len(misses) == 0 || len(ties) > 0 && s.rand.Float64() < tieShare {
			from = &ties
		}
		lines, *from = append(lines, s.line((*from)[0])), (*from)[1:]
	}
	return lines
}
