package client

import (
	"errors"
	"net"
	"syscall"
)

// windowsRefused is WSAECONNREFUSED, which Go does not take for ECONNREFUSED.
const windowsRefused = syscall.Errno(10061)

// adviseOn says why a connection could not be made, and what its user can do about that.
func adviseOn(dial error) string {
	var lookup *net.DNSError
	var network net.Error
	switch {
	case errors.As(dial, &lookup) && lookup.IsNotFound:
		return "no machine of that name was found. Check that you are online and that the join line is whole, " +
			"or ask whoever sent it for an address that can be reached from your network"
	case errors.As(dial, &lookup):
		return "its name could not be looked up. Check that you are online"
	case errors.Is(dial, syscall.ECONNREFUSED) || errors.Is(dial, windowsRefused):
		return "the connection was refused, so no coordinator is running there now. " +
			"If that lasts, ask whoever runs it whether it has finished or moved"
	case errors.As(dial, &network) && network.Timeout():
		return "the connection timed out. The machine may be off, or a firewall may block the port. " +
			"Try another network, or ask whoever runs it whether the port is open"
	}
	return dial.Error() + ". Check that you are online"
}
