// Command mutants breaks each kernel and each pruning step in turn, and says what
// catches that. It builds one program with all the mutations, each behind a switch,
// and runs each on a job that reaches it. Run it from the top of the repository.
//
// A mutant first searches plainly, and a sound build verifies what it leaves. If neither
// objects it searches again with --certify. The exit status is 1 if one escapes.
package main

import (
	"cmp"
	"context"
	"encoding/json"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"time"
)

func must[T any](value T, err error) T {
	if err != nil {
		log.Panic(err)
	}
	return value
}

func main() {
	sound := flag.String("eden", "./eden", "a sound build")
	only := flag.String("only", "", "a regular expression for the mutants to run")
	flag.Parse()
	folder := must(os.MkdirTemp("", "eden-mutants"))
	t := trial{sound: *sound, mutant: build(folder), checkpoint: filepath.Join(folder, "job.eden")}
	status := 0
	for _, m := range mutants {
		if !regexp.MustCompile(*only).MatchString(m.name) {
			continue
		}
		catcher := t.catch(m, false)
		if catcher == "" {
			catcher = t.catch(m, true)
		}
		if fmt.Printf("%-26s %s\n", m.name, cmp.Or(catcher, "ESCAPED")); catcher == "" {
			status = 1
		}
	}
	_ = os.RemoveAll(folder)
	os.Exit(status)
}

// build compiles the mutated source, by an overlay that leaves the tree alone.
func build(folder string) (program string) {
	texts := map[string]string{}
	for _, m := range mutants {
		path := filepath.Join("internal/search/engine", m.file)
		text := cmp.Or(texts[path], string(must(os.ReadFile(path))))
		if !strings.Contains(text, m.old) {
			log.Panicf("%s no longer holds %q", path, m.old)
		}
		texts[path] = strings.Replace(text, m.old, strings.NewReplacer("$ON", fmt.Sprintf("(mutant == %q)", m.name), "$OLD", m.old).Replace(m.new), 1)
		dir := filepath.Dir(path)
		texts[filepath.Join(dir, "mutant.go")] = fmt.Sprintf("package %s\nimport \"os\"\nvar mutant = os.Getenv(\"MUTANT\")\n", filepath.Base(dir))
	}
	overlay := map[string]string{}
	for path, text := range texts {
		overlay[path] = filepath.Join(folder, strings.ReplaceAll(path, "/", "_"))
		must(0, os.WriteFile(overlay[path], []byte(text), 0o600))
	}
	list, program := filepath.Join(folder, "overlay.json"), filepath.Join(folder, "mutant")
	must(0, os.WriteFile(list, must(json.Marshal(map[string]any{"Replace": overlay})), 0o600))
	if out, err := exec.Command("go", "build", "-trimpath", "-overlay", list, "-o", program, "./cmd/eden").CombinedOutput(); err != nil {
		log.Panicf("%v\n%s", err, out)
	}
	return program
}

type trial struct{ sound, mutant, checkpoint string }

// catch returns what caught a mutant, or "".
func (t trial) catch(m mutant, certify bool) string {
	ctx, cancel := context.WithTimeout(context.Background(), 5*time.Minute)
	defer cancel()
	_ = os.Remove(t.checkpoint)
	search := exec.CommandContext(ctx, t.mutant, append(strings.Fields("search --workers 1 --shrink 0 "+m.job), "--checkpoint", t.checkpoint, fmt.Sprint("--certify=", certify))...)
	search.Env = append(os.Environ(), "MUTANT="+m.name, "EDEN_KERNEL=portable")
	if said, err := search.CombinedOutput(); err != nil {
		for _, catcher := range []string{"known-answer test", "self-test", "witness", "weights sum", "the sweep rejects"} {
			if strings.Contains(string(said), catcher) {
				return "search: " + catcher
			}
		}
		log.Panicf("%s: %v\n%s", m.name, err, said)
	}
	// A mismatch in the sample of states would be luck, and does not count.
	said, _ := exec.CommandContext(ctx, t.sound, "verify", "--checkpoint", t.checkpoint).Output()
	var catchers []string
	for _, check := range regexp.MustCompile(`MISMATCH +(\w+)`).FindAllStringSubmatch(string(said), -1) {
		if check[1] != "states" {
			catchers = append(catchers, check[1])
		}
	}
	if catchers == nil {
		return ""
	}
	return "verify: " + strings.Join(catchers, ", ") + map[bool]string{true: ", with --certify"}[certify]
}
