package main

import (
	"fmt"
	"io"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"eden/search"
)

func statsFlag(cmd *cobra.Command) *bool {
	return cmd.Flags().Bool("stats", false,
		"say how many states each stage of the engine settled, and its share of the time")
}

func printStats(w io.Writer, stages []search.Stage) {
	if len(stages) == 0 {
		return
	}
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', tabwriter.AlignRight)
	fmt.Fprint(table, "\nstage\tsettled\tof the states\tcore-seconds\tof the time\t\n")
	for _, s := range stages {
		fmt.Fprintf(table, "%s\t%s\t%.2f%%\t%.2f\t%.1f%%\t\n",
			s.Stage, grouped(s.States), 100*s.StateShare, s.Seconds, 100*s.TimeShare)
	}
	_ = table.Flush() // A failed write to stdout fails the command.
}
