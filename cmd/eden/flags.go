package main

import (
	"context"
	"fmt"
	"strconv"
	"time"

	"github.com/spf13/cobra"

	"eden/internal/cpu"
	"eden/life"
)

// This file holds the flags that several commands share. A bad value is
// refused while cobra parses it, which makes it a usage error.

// A value is a flag that parses its text into a T.
type value[T any] struct {
	value      T
	given      bool
	once       bool // A second, different value is refused. Otherwise it replaces the first.
	text, kind string
	parse      func(string) (T, error)
}

func (v *value[T]) String() string { return v.text }
func (v *value[T]) Type() string   { return v.kind }

func (v *value[T]) Set(text string) (err error) {
	if v.once && v.given && text != v.text {
		return fmt.Errorf("it is already given as %q: give it once", v.text)
	}
	v.value, err = v.parse(text)
	v.text, v.given = text, true
	return err
}

// flagValue returns what a command's flag holds, or zero if it has no such flag.
func flagValue[T any](cmd *cobra.Command, name string) (held T) {
	if flag := cmd.Flag(name); flag != nil {
		if v, ok := flag.Value.(*value[T]); ok {
			return v.value
		}
	}
	return held
}

// boolFlag reports whether a command has a switch, and it is on.
func boolFlag(cmd *cobra.Command, name string) bool {
	on, _ := cmd.Flags().GetBool(name)
	return on
}

func jsonFlag(cmd *cobra.Command) *bool {
	return cmd.Flags().Bool("json", false, "print one JSON object")
}

// ruleFlag adds --rule, whose value is Life unless it is given.
func ruleFlag(cmd *cobra.Command) *value[life.Rule] {
	v := &value[life.Rule]{value: life.Conway, once: true, kind: "RULE", parse: func(text string) (life.Rule, error) {
		rule, grid, err := life.ParseRuleAndGrid(text)
		if grid != "" {
			err = fmt.Errorf("the bounded grid %q works only with show, check, parents and reverse", grid)
		}
		return rule, err
	}}
	cmd.Flags().Var(v, "rule", "a rule such as B3/S23, B3/S2-i34q or HighLife (default: the file's, else Life)")
	return v
}

// intFlag adds a flag for a whole number from least to most.
func intFlag(cmd *cobra.Command, name string, initial, least, most int, usage string) *value[int] {
	v := &value[int]{value: initial, text: strconv.Itoa(initial), kind: "N", parse: func(text string) (int, error) {
		n, err := strconv.Atoi(text)
		if err != nil || n < least || n > most {
			return 0, fmt.Errorf("want a whole number from %d to %d", least, most)
		}
		return n, nil
	}}
	cmd.Flags().Var(v, name, usage)
	return v
}

// workersFlag adds --workers.
func workersFlag(cmd *cobra.Command) *value[int] {
	return intFlag(cmd, "workers", cpu.Threads(), 1, maxWorkers, "threads to use")
}

const maxWorkers = 4096

// durationFlag adds a flag that takes seconds (90, 0.5) or a duration (2h30m).
func durationFlag(cmd *cobra.Command, name string, initial time.Duration, usage string) *value[time.Duration] {
	v := &value[time.Duration]{value: initial, kind: "TIME", parse: func(text string) (time.Duration, error) {
		d, err := time.ParseDuration(text)
		if err != nil {
			d, err = time.ParseDuration(text + "s")
		}
		if err != nil || d <= 0 {
			return 0, fmt.Errorf("want a positive number of seconds, or a time such as 90s or 2h")
		}
		return d, nil
	}}
	if initial > 0 {
		v.text = initial.String()
	}
	cmd.Flags().Var(v, name, usage)
	return v
}

// timeoutFlag adds --timeout, and returns a function that starts its clock.
func timeoutFlag(cmd *cobra.Command) func() (context.Context, context.CancelFunc) {
	v := durationFlag(cmd, "timeout", 0, "give up after so long (90, 90s, 2h), with exit status 3")
	return func() (context.Context, context.CancelFunc) {
		if !v.given {
			return context.WithCancel(cmd.Context())
		}
		return context.WithTimeout(cmd.Context(), v.value)
	}
}

// completeWith offers a flag's values to the shell.
func completeWith(cmd *cobra.Command, flag string, values ...string) {
	complete := cobra.FixedCompletions(values, cobra.ShellCompDirectiveNoFileComp)
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc(flag, complete))
}
