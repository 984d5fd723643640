package store

import (
	_ "embed" // for the upgrade
)

// A checkpoint of format 1 is read as it is. The first transaction that adds to it
// also upgrades it, so a kill at any moment leaves one format or the other, whole.

//go:embed upgrade.sql
var upgradeSQL string

// isFormat1 asks the file, since another process may upgrade it while it is open.
func isFormat1(tx transaction) (bool, error) {
	version, err := formatOf(tx)
	return version == 1, err
}

func formatOf(tx transaction) (version int, err error) {
	err = tx.QueryRow("PRAGMA user_version").Scan(&version)
	return version, err
}

func upgrade(tx transaction) error {
	if old, err := isFormat1(tx); !old || err != nil {
		return err
	}
	if _, err := tx.Exec(upgradeSQL); err != nil {
		return err
	}
	var g Garden
	var digest int64
	if err := tx.each("SELECT state FROM gardens", []any{stateField{&g.State}}, func() error {
		digest += stateDigest(g.State)
		return nil
	}); err != nil {
		return err
	}
	_, err := tx.Exec("UPDATE job SET digest = ?", digest%digestModulus)
	return err
}
