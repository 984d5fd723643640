package main

import (
	"cmp"
	"crypto/tls"
	"errors"
	"fmt"
	"io/fs"
	"net"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"eden/campaign"
	"eden/internal/cluster/join"
	"eden/worker"
)

const defaultPort = campaign.DefaultPort

func init() { commands = append(commands, joinLineCommand) }

func joinLineCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "join-line --identity FILE --advertise HOST[:PORT]",
		GroupID: groupSearch,
		Short:   "Print a coordinator's join line ahead of time",
		Long: `Join-line prints the line with which workers can join a coordinator, before that
coordinator has started. Give the coordinator the same --identity and --advertise.
The identity file is made if it does not exist.`,
		Example: `  eden join-line --identity eden.key --advertise eden-coordinator:7420`,
		Args:    noArguments,
	}
	flags, asJSON := addIdentityFlags(cmd), jsonFlag(cmd)
	required(cmd, "identity")
	required(cmd, "advertise")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		identity, err := flags.load("")
		if err != nil {
			return err
		}
		line := identity.Line(advertised(*flags.advertise, ":"+defaultPort)).String()
		if *asJSON {
			return printJSON(cmd.OutOrStdout(), map[string]string{"join": line})
		}
		_, err = fmt.Fprintln(cmd.OutOrStdout(), line)
		return err
	}
	return cmd
}

// identityFlags say what a coordinator's join line holds.
type identityFlags struct {
	file, advertise, certificate, key *string
}

func addIdentityFlags(cmd *cobra.Command) *identityFlags {
	f := &identityFlags{
		cmd.Flags().String("identity", "", "the `FILE` that keeps the certificate and secret"),
		cmd.Flags().String("advertise", "", "the `HOST[:PORT]` by which workers reach the coordinator"),
		cmd.Flags().String("tls-cert", "", "your own certificate, as a PEM `FILE`"),
		cmd.Flags().String("tls-key", "", "the PEM `FILE` of its key"),
	}
	cmd.MarkFlagsRequiredTogether("tls-cert", "tls-key")
	return f
}

// load reads or makes the identity, by default in the given file.
func (f *identityFlags) load(defaultFile string) (*join.Identity, error) {
	sample := join.Line{Secret: "0", Address: advertised(*f.advertise, "localhost:1"), Fingerprint: join.Fingerprint(nil)}
	if _, err := join.Parse(sample.String()); err != nil {
		return nil, usagef("--advertise %s: want HOST or HOST:PORT", *f.advertise)
	}
	var own tls.Certificate
	var err error
	if *f.certificate != "" {
		if own, err = tls.LoadX509KeyPair(*f.certificate, *f.key); err != nil {
			return nil, usagef("--tls-cert and --tls-key: %w", err)
		}
	}
	identity, err := join.LoadIdentity(cmp.Or(*f.file, defaultFile))
	if err != nil {
		return nil, usageError{err}
	}
	if *f.certificate != "" {
		identity.Certificate = own
	}
	return identity, nil
}

// advertised fills in what the user left out of an address from the one that is
// listened on, or if that is every interface, with the machine's name.
func advertised(given, listening string) string {
	if _, _, err := net.SplitHostPort(given); err == nil {
		return given
	}
	host, port, _ := net.SplitHostPort(listening)
	if host == "" || net.ParseIP(host).IsUnspecified() {
		host, _ = os.Hostname()
	}
	return net.JoinHostPort(cmp.Or(strings.Trim(given, "[]"), host, "localhost"), port)
}

// A locator returns where the coordinator is now.
type locator = func() (worker.Endpoint, error)

// addEndpointFlags adds --coordinator and --join-file. It returns a function that checks
// them, and perhaps a join line in place of the file.
func addEndpointFlags(cmd *cobra.Command) func(line ...string) (locator, error) {
	address := cmd.Flags().String("coordinator", "",
		"the `ADDR` of a coordinator on this machine, or one to use in place of the join line's")
	file := cmd.Flags().String("join-file", "", "the `FILE` that holds the join line; EDEN_JOIN may hold it instead")
	return func(line ...string) (locator, error) {
		locate := func() (worker.Endpoint, error) {
			e, err := readEndpoint(strings.Join(line, ""), *file)
			if err == nil && *address != "" {
				e.Address = advertised(*address, "localhost:"+defaultPort)
			}
			return e, err
		}
		switch e, err := locate(); {
		case errors.Is(err, fs.ErrNotExist) || errors.Is(err, errNoLine): // The coordinator may be about to write it.
		case err != nil:
			return nil, usageError{err}
		case e.Address == "":
			return nil, usagef("name the coordinator with a join line, --join-file FILE, EDEN_JOIN or --coordinator ADDR")
		}
		return locate, nil
	}
}

// readEndpoint returns that of a line, or else of a file, or else of EDEN_JOIN. Without any, it is empty.
func readEndpoint(line, file string) (worker.Endpoint, error) {
	source := "the argument"
	switch {
	case line != "":
		line = strings.Trim(line, `"'<>`) // A mail program or a shell may have left these around it.
	case file != "":
		if info, err := os.Stat(file); err == nil && !info.Mode().IsRegular() {
			return worker.Endpoint{}, fmt.Errorf("%s is not a regular file, so it cannot be read again and again", file)
		}
		text, err := os.ReadFile(file)
		if err != nil {
			return worker.Endpoint{}, err
		}
		if len(text) == 0 {
			return worker.Endpoint{}, fmt.Errorf("%s is empty, so its line %w yet", file, errNoLine)
		}
		line, source = string(text), file
	case os.Getenv("EDEN_JOIN") != "":
		line, source = os.Getenv("EDEN_JOIN"), "EDEN_JOIN"
	default:
		return worker.Endpoint{}, nil
	}
	e, err := worker.ParseJoinLine(line)
	if err != nil {
		return e, fmt.Errorf("%s is %w", source, err)
	}
	return e, nil
}

var errNoLine = errors.New("is not written")
