package main

import (
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"eden/coordinator"
	"eden/internal/base/quote"
	"eden/internal/checkpoint"
	"eden/internal/search/engine"
	"eden/internal/search/tiles"
	"eden/life"
	"eden/search"
)

var jobFlagNames = append([]string{"size", "template", "open", "format", "symmetry", "rule", "engine"},
	rareReadFlags...)

// jobFlags are JOB: a shape, a symmetry, a rule and an engine.
type jobFlags struct {
	shape  *shapeFlags
	rule   *value[life.Rule]
	engine *value[string]
}

func addJobFlags(cmd *cobra.Command) *jobFlags {
	shape, rule := addShapeFlags(cmd), ruleFlag(cmd)
	cmd.Flag("rule").Usage = "a rule such as B3/S23, B3/S2-i34q or HighLife (default Life)"
	name := &value[string]{value: engine.Auto, text: engine.Auto, kind: "NAME", parse: engine.ParseName}
	cmd.Flags().Var(name, "engine", "the method: auto picks the fastest of sat, sieve and cover")
	completeWith(cmd, "engine", engine.Names()...)
	return &jobFlags{shape, rule, name}
}

func (f *jobFlags) job() (*coordinator.Job, error) {
	template, err := f.shape.template(f.rule)
	return &coordinator.Job{
		Template: template, Symmetry: f.shape.symmetry.value, Rule: f.rule.value, Engine: f.engine.value,
	}, err
}

// runFlags are what search and coordinator share: the job and where it is kept.
type runFlags struct {
	cmd *cobra.Command
	*jobFlags
	checkpoint *string
	shard      *value[tiles.Shard]
	certify    *bool
}

func addRunFlags(cmd *cobra.Command, checkpointUsage string) *runFlags {
	return &runFlags{
		cmd:        cmd,
		jobFlags:   addJobFlags(cmd),
		checkpoint: checkpointFlag(cmd, checkpointUsage),
		shard:      shardFlag(cmd, "search only part I of N, counting from 0; eden merge joins the parts"),
		certify:    cmd.Flags().Bool("certify", false, "keep certificates, from which verify derives the whole result again"),
	}
}

func shardFlag(cmd *cobra.Command, usage string) *value[tiles.Shard] {
	v := &value[tiles.Shard]{kind: "I/N", parse: tiles.ParseShard}
	cmd.Flags().Var(v, "shard", usage)
	return v
}

func checkpointFlag(cmd *cobra.Command, usage string) *string {
	path := cmd.Flags().String("checkpoint", "", usage)
	cobra.CheckErr(cmd.MarkFlagFilename("checkpoint"))
	return path
}

func required(cmd *cobra.Command, flag string) { cobra.CheckErr(cmd.MarkFlagRequired(flag)) }

// options leaves the job out if the user did, to resume whatever the checkpoint holds.
func (f *runFlags) options() (o coordinator.Options, err error) {
	o = coordinator.Options{
		Checkpoint: *f.checkpoint, Shard: f.shard.value.Index, Shards: f.shard.value.Count, Certify: *f.certify,
	}
	changed := f.cmd.Flags().Changed
	if o.Checkpoint != "" && !changed("size") && !changed("template") && checkpoint.Exists(o.Checkpoint) {
		if slices.ContainsFunc(jobFlagNames, changed) {
			return o, usagef("give the whole job, with --size or --template, or leave it all out to resume %s", o.Checkpoint)
		}
		return o, nil
	} else if o.Checkpoint != "" && !slices.ContainsFunc(jobFlagNames, changed) {
		return o, usagef("%s does not exist; to start it, give a job with --size or --template", o.Checkpoint)
	}
	if o.Job, err = f.job(); err == nil {
		naming := search.Options{Checkpoint: o.Checkpoint, Shard: o.Shard, Shards: o.Shards, Certify: o.Certify}
		o.Checkpoint = naming.File(o.Job)
	}
	return o, err
}

// resumeCommand is the command line that goes on from a checkpoint.
func resumeCommand(cmd *cobra.Command, checkpoint string) string {
	words := []string{quote.Shell(os.Args[0]), cmd.Name(), "--checkpoint", quote.Shell(checkpoint)}
	cmd.Flags().Visit(func(flag *pflag.Flag) {
		switch {
		case slices.Contains(slices.Concat(jobFlagNames, huntFlagNames, []string{"checkpoint", "shard", "from"}), flag.Name):
		case flag.NoOptDefVal == flag.Value.String():
			words = append(words, "--"+flag.Name)
		default:
			words = append(words, "--"+flag.Name+"="+quote.Shell(flag.Value.String()))
		}
	})
	return strings.Join(words, " ")
}
