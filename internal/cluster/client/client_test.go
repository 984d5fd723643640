package client

import (
	"os"
	"testing"
)

func TestAMachineIsItsHost(t *testing.T) {
	t.Setenv("EDEN_MACHINE", "")
	if host, _ := os.Hostname(); thisMachine() != host {
		t.Errorf("got %q on the host %q", thisMachine(), host)
	}
	t.Setenv("EDEN_MACHINE", "node\xe9")
	if got := thisMachine(); got != "node\uFFFD" {
		t.Errorf("got %q from the environment", got)
	}
}
