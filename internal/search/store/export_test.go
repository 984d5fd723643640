package store

// Pragma returns a setting of the store's connection, or -1.
func (s *Store) Pragma(name string) int {
	value := -1
	_ = s.db.QueryRow("PRAGMA " + name).Scan(&value)
	return value
}
