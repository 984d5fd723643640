package client

import (
	"context"
	"net"
	"os"
	"strings"
	"syscall"
	"testing"
)

func TestErrorsSayWhatToDo(t *testing.T) {
	for _, c := range []struct {
		cause error
		want  string
	}{
		{&net.DNSError{IsNotFound: true}, "no machine of that name was found. Check"},
		{&net.DNSError{IsTimeout: true}, "could not be looked up. Check that you are online"},
		{os.NewSyscallError("connect", syscall.ECONNREFUSED), "refused, so no coordinator is running there"},
		{os.NewSyscallError("connectex", windowsRefused), "refused, so no coordinator is running there"},
		{os.ErrDeadlineExceeded, "timed out. The machine may be off"},
		{context.DeadlineExceeded, "timed out. The machine may be off"},
		{syscall.ENETUNREACH, "unreachable. Check that you are online"},
	} {
		e := Endpoint{Address: "memory", Dial: func(context.Context) (net.Conn, error) {
			return nil, &net.OpError{Op: "dial", Err: c.cause}
		}}
		got := e.Status(t.Context(), new(any)).Error()
		if !strings.HasPrefix(got, "cannot reach the coordinator at memory: ") || !strings.Contains(got, c.want) {
			t.Errorf("%v: got %q, want %q", c.cause, got, c.want)
		}
	}
}
