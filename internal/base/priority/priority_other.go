//go:build !unix && !windows

package priority

import "errors"

func lower() error { return errors.ErrUnsupported }
