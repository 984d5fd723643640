package campaign

import (
	"cmp"
	"fmt"
	"net"
	"os"
	"strings"
	"unicode"
	"unicode/utf8"

	"eden/internal/base/blame"
	"eden/internal/campaign/folder"
	"eden/internal/cluster/join"
)

// Organiser is the name under which a coordinator's own threads get credit.
const Organiser = "organiser"

// DefaultPort is where a join line says that the coordinator listens, unless it is told.
const DefaultPort = "7420"

const maxNameBytes = 64

// InviteOptions say what a join line allows, and where it leads. Both may be left out.
type InviteOptions struct {
	// Trusted lets the person's workers check their own work, and do jobs that cannot be checked.
	Trusted bool
	// Address is the HOST:PORT at which workers reach the coordinator. The default is that
	// of the last invitation, or else this machine's name and DefaultPort.
	Address string
}

// Invite returns a person's own join line, and makes the campaign if need be. The line
// cannot be had again, since only a hash of its secret is kept. To invite a person again
// gives a new line, withdraws the old one, and keeps their credit.
func Invite(dir, name string, o InviteOptions) (string, error) {
	if err := checkName(name); err != nil {
		return "", blame.Job(err)
	}
	secret, hash := folder.NewSecret()
	line := join.Line{Secret: secret, Address: cmp.Or(o.Address, "localhost:1"), Fingerprint: join.Fingerprint(nil)}
	if _, err := join.Parse(line.String()); err != nil {
		return "", blame.Job(fmt.Errorf("the address %q is not HOST:PORT", o.Address))
	}
	f := folder.Folder(dir)
	if err := f.Make(); err != nil {
		return "", err
	}
	certificate, err := join.LoadCertificate(f.KeyFile())
	if err != nil {
		return "", blame.Job(err)
	}
	line.Fingerprint = join.Fingerprint(certificate.Certificate[0])
	err = f.Update(func(list *folder.List) error {
		host, _ := os.Hostname()
		list.Address = cmp.Or(o.Address, list.Address)
		line.Address = cmp.Or(list.Address, net.JoinHostPort(cmp.Or(host, "localhost"), DefaultPort))
		invited := folder.Person{Name: name, Hash: hash, Trusted: o.Trusted}
		switch known := list.Person(name); {
		case known == nil:
			list.People = append(list.People, invited)
		case known.Caught != "":
			return blame.Job(fmt.Errorf("%s has been caught, so their word counts for nothing; "+
				"if the cause is mended, invite them under a new name", name))
		default:
			*known = invited
		}
		return nil
	})
	if err != nil {
		return "", err
	}
	return line.String(), nil
}

func checkName(name string) error {
	unfit := func(r rune) bool { return r == '/' || r == utf8.RuneError || !unicode.IsPrint(r) }
	switch {
	case name == "" || len(name) > maxNameBytes || name != strings.TrimSpace(name) || strings.ContainsFunc(name, unfit):
		return fmt.Errorf("the name %q will not do: it needs 1 to %d bytes of printable text, "+
			"with no slash, and no space at either end", name, maxNameBytes)
	case name == Organiser:
		return fmt.Errorf("the name %s is kept for the coordinator's own threads", Organiser)
	}
	return nil
}

// Revoke turns a person away, at once if the campaign is being served. What they have done stands.
func Revoke(dir, name string) error {
	return folder.Folder(dir).Update(func(list *folder.List) error {
		person := list.Person(name)
		if person == nil {
			return blame.Job(fmt.Errorf("nobody named %q has been invited to %s", name, dir))
		}
		person.Revoked = true
		return nil
	})
}
