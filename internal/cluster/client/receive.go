package client

import "context"

// Receive passes on a stream's messages, and then the error that ends it. If the
// main loop has left, that is when the connection closes. ctx is the stream's.
func Receive[M any](ctx context.Context, recv func() (M, error)) (<-chan M, <-chan error) {
	inbox, broken := make(chan M), make(chan error, 1)
	go func() {
		for {
			m, err := recv()
			if err != nil {
				broken <- err
				return
			}
			select {
			case inbox <- m:
			case <-ctx.Done():
			}
		}
	}()
	return inbox, broken
}

// Drain closes the sending side of a stream, and drops what Receive passes on until
// the stream ends. It returns why that was: io.EOF, if in good order.
func Drain[M any](closeSend func() error, inbox <-chan M, broken <-chan error) (err error) {
	for err = closeSend(); err == nil; {
		select {
		case <-inbox:
		case err = <-broken:
		}
	}
	return err
}
