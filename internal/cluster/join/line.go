// Package join lets a worker and its coordinator trust each other. The worker knows the coordinator
// by the fingerprint of its certificate, and the coordinator knows the worker by a secret. A join
// line holds both, and the coordinator's address.
package join

import (
	"crypto/sha256"
	"crypto/tls"
	"encoding/hex"
	"errors"
	"fmt"
	"net"
	"os"
	"regexp"
	"strings"

	"eden/internal/base/atomicfile"
)

// A Line is what a join file holds: eden://SECRET@HOST:PORT/FINGERPRINT.
type Line struct {
	Address     string
	Fingerprint string // the SHA-256 of the coordinator's certificate, in hex
	Secret      string
	// Complete, written as #complete at the end, tells workers that start after
	// the coordinator has gone that they are not needed.
	Complete bool
}

var linePattern = regexp.MustCompile(`^eden://([A-Za-z0-9]+)@([^\s/@]+:\d+)/([0-9a-f]{64})(#complete)?$`)

// Parse reads a line. Its error does not repeat the text, which holds a secret.
func Parse(text string) (Line, error) {
	m := linePattern.FindStringSubmatch(strings.TrimSpace(strings.TrimPrefix(text, "\uFEFF")))
	if m == nil {
		return Line{}, errors.New("not a join line: want eden://SECRET@HOST:PORT/FINGERPRINT, as the coordinator writes it")
	}
	return Line{Secret: m[1], Address: m[2], Fingerprint: m[3], Complete: m[4] != ""}, nil
}

func (l Line) String() string {
	text := fmt.Sprintf("eden://%s@%s/%s", l.Secret, l.Address, l.Fingerprint)
	if l.Complete {
		return text + "#complete"
	}
	return text
}

// ReadFile reads a join file.
func ReadFile(path string) (Line, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return Line{}, err
	}
	line, err := Parse(string(text))
	if err != nil {
		return Line{}, fmt.Errorf("%s is %w", path, err)
	}
	return line, nil
}

// CheckReplaceable returns an error if writing a join file at a path would
// destroy something else.
func CheckReplaceable(path string) error {
	if info, err := os.Stat(path); err != nil || info.Mode().IsRegular() && info.Size() == 0 {
		return nil //nolint:nilerr // If nothing can be seen there, nothing is lost.
	}
	if _, err := ReadFile(path); err != nil {
		return fmt.Errorf("%s exists and is not a join file, so it is left as it is", path)
	}
	return nil
}

// WriteFile replaces a join file.
func (l Line) WriteFile(path string) error {
	return atomicfile.WritePrivate(path, []byte(l.String()+"\n"))
}

// Fingerprint returns that of a certificate in DER form.
func Fingerprint(certificate []byte) string {
	sum := sha256.Sum256(certificate)
	return hex.EncodeToString(sum[:])
}

// ClientTLS trusts the one certificate that has a fingerprint, under any name.
// It tells mismatch of any other that it is shown.
func ClientTLS(fingerprint string, mismatch func(error)) *tls.Config {
	return &tls.Config{
		MinVersion:         tls.VersionTLS13,
		InsecureSkipVerify: true, // The pin below stands for the chain and the name.
		VerifyConnection: func(state tls.ConnectionState) error {
			if shown := Fingerprint(state.PeerCertificates[0].Raw); shown != fingerprint {
				err := fmt.Errorf("wrong fingerprint: the coordinator's certificate is %s, but the join line names %s",
					shown, fingerprint)
				mismatch(err)
				return err
			}
			return nil
		},
	}
}

// IsLoopback reports whether a host, with or without a port, is this machine alone.
func IsLoopback(address string) bool {
	host, _, err := net.SplitHostPort(address)
	if err != nil {
		host = strings.Trim(address, "[]")
	}
	return strings.EqualFold(host, "localhost") || net.ParseIP(host).IsLoopback()
}
