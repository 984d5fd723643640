package search

import (
	"context"
	"errors"
	"io"

	"eden/internal/search/export"
)

// CertificateOptions may be left out.
type CertificateOptions struct {
	// Progress is told how many certificates have been written.
	Progress func(Progress)
}

// WriteCertificates writes the job and its certificates as text, for the plain checker in the folder checker, and
// returns the number of certificates. The job must be one of the cover; for any other the error matches ErrBadJob.
func (c *Checkpoint) WriteCertificates(ctx context.Context, w io.Writer, o CertificateOptions) (uint64, error) {
	if c == nil || c.store == nil || w == nil {
		return 0, errors.New("writing certificates needs an open checkpoint and a writer")
	}
	return export.Certificates(ctx, w, c.store, o.Progress)
}
