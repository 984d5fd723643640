package join

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/sha256"
	"crypto/subtle"
	"crypto/tls"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/hex"
	"encoding/pem"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"time"

	"eden/internal/base/atomicfile"
)

const secretBlock = "EDEN SECRET"

// An Identity is what a coordinator keeps across restarts so that one join line
// stays good. It is not in the checkpoint, which may be published.
type Identity struct {
	Certificate tls.Certificate
	Secret      string
}

// LoadCertificate reads a file that holds a certificate and its key, and no secret, after
// making one if there is none.
func LoadCertificate(path string) (tls.Certificate, error) {
	data, err := readOrMake(path, false)
	if err != nil {
		return tls.Certificate{}, err
	}
	certificate, err := tls.X509KeyPair(data, data)
	if err != nil {
		return certificate, fmt.Errorf("%s lacks a certificate or its key", path)
	}
	return certificate, nil
}

func readOrMake(path string, withSecret bool) ([]byte, error) {
	data, err := os.ReadFile(path)
	if !errors.Is(err, fs.ErrNotExist) {
		return data, err
	}
	if data, err = newIdentity(withSecret); err != nil {
		return nil, err
	}
	return data, atomicfile.WritePrivate(path, data)
}

// LoadIdentity reads an identity file, after making one if there is none.
func LoadIdentity(path string) (*Identity, error) {
	data, err := readOrMake(path, true)
	if err != nil {
		return nil, err
	}
	id := new(Identity)
	for block, rest := pem.Decode(data); block != nil; block, rest = pem.Decode(rest) {
		if block.Type == secretBlock && len(block.Bytes) >= 16 {
			id.Secret = hex.EncodeToString(block.Bytes)
		}
	}
	if id.Certificate, err = tls.X509KeyPair(data, data); err != nil || id.Secret == "" {
		return nil, fmt.Errorf("%s is not an Eden identity file: it lacks a certificate, its key or a secret", path)
	}
	return id, nil
}

func newIdentity(withSecret bool) ([]byte, error) {
	key, err := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	if err != nil {
		return nil, err
	}
	template := &x509.Certificate{
		Subject:     pkix.Name{CommonName: "Eden coordinator"},
		NotBefore:   time.Now().AddDate(0, 0, -1),
		NotAfter:    time.Now().AddDate(20, 0, 0),
		KeyUsage:    x509.KeyUsageDigitalSignature,
		ExtKeyUsage: []x509.ExtKeyUsage{x509.ExtKeyUsageServerAuth},
	}
	certificate, certificateErr := x509.CreateCertificate(rand.Reader, template, template, key.Public(), key)
	private, keyErr := x509.MarshalPKCS8PrivateKey(key)
	file := pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: certificate})
	file = append(file, pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: private})...)
	if withSecret {
		secret := make([]byte, 20)
		_, _ = rand.Read(secret) // It never fails.
		file = append(file, pem.EncodeToMemory(&pem.Block{Type: secretBlock, Bytes: secret})...)
	}
	return file, errors.Join(certificateErr, keyErr)
}

// Line returns the join line of a coordinator that has this identity.
func (id *Identity) Line(address string) Line {
	return Line{Address: address, Fingerprint: Fingerprint(id.Certificate.Certificate[0]), Secret: id.Secret}
}

// ServerTLS shows a certificate.
func ServerTLS(certificate tls.Certificate) *tls.Config {
	return &tls.Config{MinVersion: tls.VersionTLS13, Certificates: []tls.Certificate{certificate}}
}

// Admits reports whether a secret is the right one, in a time that tells nothing.
func (id *Identity) Admits(secret string) bool {
	want, got := sha256.Sum256([]byte(id.Secret)), sha256.Sum256([]byte(secret))
	return subtle.ConstantTimeCompare(want[:], got[:]) == 1
}
