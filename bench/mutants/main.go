// Command mutants breaks each kernel, each pruning step and each checker in turn, and says what
// catches that. It builds the code once with all the mutations, each behind a switch. Run it from
// the top of the repository. The exit status is 1 if a mutant escapes, or no longer fits the source.
//
// A mutant of the search first searches plainly, and a sound build verifies what it leaves. If neither
// objects it searches again with --certify. A mutant of a checker must fail one of that checker's tests.
package main

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"
)

// patience bounds each trial. One that runs out of time has shown nothing, and is an error.
const patience = 10 * time.Minute

func main() {
	sound := flag.String("eden", "./eden", "a sound build")
	only := flag.String("only", "", "a regular expression for the mutants to run")
	quick := flag.Bool("quick", false, "build all the mutants, but run only a few")
	flag.Parse()
	log.SetFlags(0)
	if *quick {
		*only = "^(" + strings.Join(quickOnes, "|") + ")$"
	}
	if err := run(*sound, *only); err != nil {
		log.Fatal(err)
	}
}

func run(sound, only string) error {
	wanted, err := regexp.Compile(only)
	if err != nil {
		return err
	}
	folder, err := os.MkdirTemp("", "eden-mutants")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(folder) }()
	b, err := newBuilder(folder)
	if err != nil {
		return err
	}
	var escapes error
	for _, m := range all() {
		if !wanted.MatchString(m.name) {
			continue
		}
		begun := time.Now()
		catcher, err := trial{m, b, sound}.catch()
		if err != nil {
			return fmt.Errorf("%s: %w", m.name, err)
		}
		fmt.Printf("%-34s %4.0f s  %s\n", m.name, time.Since(begun).Seconds(), cmp.Or(catcher, "ESCAPED"))
		if catcher == "" {
			escapes = errors.Join(escapes, fmt.Errorf("%q escaped", m.name))
		}
	}
	return escapes
}

type trial struct {
	mutant
	*builder
	sound string
}

// catch returns what caught the mutant, or "".
func (t trial) catch() (catcher string, err error) {
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	if strings.HasPrefix(t.job, "Test") {
		catcher, err = t.test(ctx)
	} else if catcher, err = t.search(ctx, false); catcher == "" && err == nil {
		catcher, err = t.search(ctx, true)
	}
	return catcher, errors.Join(err, ctx.Err())
}

func (t trial) test(ctx context.Context) (string, error) {
	folder := filepath.Dir(t.file)
	program, err := t.compile(folder, "test", "-c", "-vet=off")
	if err != nil {
		return "", err
	}
	test := exec.CommandContext(ctx, program, "-test.failfast", "-test.run", "^"+t.job+"$")
	test.Dir, test.Env = folder, append(os.Environ(), "MUTANT="+t.name)
	said, err := test.CombinedOutput()
	if strings.Contains(string(said), "--- FAIL: "+t.job) {
		return t.job, nil
	} else if err != nil {
		return "", fmt.Errorf("%w\n%s", err, said)
	}
	return "", nil
}

func (t trial) search(ctx context.Context, certify bool) (string, error) {
	program, err := t.compile("cmd/eden", "build")
	if err != nil {
		return "", err
	}
	checkpoint := filepath.Join(t.folder, "job.eden")
	_ = os.Remove(checkpoint)
	args := strings.Fields(fmt.Sprintf("search --workers 1 --shrink 0 --certify=%t %s --checkpoint", certify, t.job))
	search := exec.CommandContext(ctx, program, append(args, checkpoint)...)
	search.Env = append(os.Environ(), "MUTANT="+t.name, "EDEN_KERNEL=portable")
	if said, err := search.CombinedOutput(); err != nil {
		for _, catcher := range []string{"known-answer test", "self-test", "witness", "weights sum", "the sweep rejects"} {
			if strings.Contains(string(said), catcher) {
				return "search: " + catcher, nil
			}
		}
		return "", fmt.Errorf("%w\n%s", err, said)
	}
	// A mismatch in the sample of states would be luck, and does not count.
	said, _ := exec.CommandContext(ctx, t.sound, "verify", "--checkpoint", checkpoint).Output()
	var catchers []string
	for _, check := range regexp.MustCompile(`MISMATCH +(\w+)`).FindAllStringSubmatch(string(said), -1) {
		if check[1] != "states" && !slices.Contains(catchers, check[1]) {
			catchers = append(catchers, check[1])
		}
	}
	if catchers == nil {
		return "", nil
	}
	return "verify: " + strings.Join(catchers, ", ") + map[bool]string{true: ", with --certify"}[certify], nil
}
