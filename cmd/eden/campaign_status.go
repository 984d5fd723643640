package main

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"eden/campaign"
	"eden/jobs"
)

func campaignStatusCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "status DIR",
		Short: "Show a campaign's jobs and people",
		Long: `Status shows a row for each job and each person, whether or not the campaign is
being served. People are in order of credit, which counts only work that has been
checked. As CSV or Markdown, it prints a table of the jobs and what each has found.`,
		Example: `  eden campaign status boxes
  eden campaign status survey --format csv > survey.csv`,
		Args: arguments("DIR"),
	}
	format := choiceFlag(cmd, "format", "how to print the table", "text", "csv", "markdown")
	asJSON := jsonFlag(cmd)
	exclusive(cmd, "json", "format")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		s, err := campaign.Read(args[0])
		if err != nil {
			return err
		}
		switch out := cmd.OutOrStdout(); {
		case *asJSON:
			return printJSON(out, s)
		case format.text == "csv":
			return printCSV(out, surveyTable(s))
		case format.text == "markdown":
			printMarkdown(out, surveyTable(s))
		default:
			printStatus(out, campaignReport{s})
		}
		return nil
	}
	return cmd
}

type campaignReport struct{ campaign.Status }

func (s campaignReport) progress() (float64, string) {
	done, present := 0, ""
	for _, job := range s.Jobs {
		if job.State == campaign.Done {
			done++
		} else if present == "" && job.State != campaign.Waiting {
			present = fmt.Sprintf("; %s is %s searched and %s checked", job.Name,
				percent(job.SearchedShare), percent(job.CheckedShare))
			if job.SecondsLeft != nil {
				present += ", with " + span(*job.SecondsLeft) + " left"
			}
		}
	}
	return endless, fmt.Sprintf("%d of %d done%s", done, len(s.Jobs), present)
}

func (s campaignReport) print(w io.Writer) {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "Job\tState\tSearched\tChecked\tCore time\tCore time left\tFound")
	for _, job := range s.Jobs {
		checked, left := percent(job.CheckedShare), "-"
		if job.TrustedOnly {
			checked = "cannot be"
		}
		if job.State == campaign.Waiting {
			job.Outcome = "-"
		}
		if job.CoreSecondsLeft != nil {
			left = span(*job.CoreSecondsLeft)
		}
		fmt.Fprintf(table, "%s\t%s\t%s\t%s\t%s\t%s\t%s\n",
			job.Name, job.State, percent(job.SearchedShare), checked, span(job.CoreSecondsSpent), left, job.Outcome)
	}
	_ = table.Flush() // A failed write to stdout fails the command.
	if len(s.People) > 0 {
		fmt.Fprintln(table, "\nPerson\tCredit\tTiles searched\tTiles checked\tCore time\tStanding")
	}
	for _, p := range s.People {
		fmt.Fprintf(table, "%s\t%s\t%s\t%s\t%s\t%s\n", printable(p.Name), span(p.Credit),
			grouped(p.TilesSearched), grouped(p.TilesChecked), span(p.CoreSeconds), standingOf(p))
	}
	_ = table.Flush()
	fmt.Fprintln(w)
	s.printNotes(w)
}

func (s campaignReport) printNotes(w io.Writer) {
	for _, job := range s.Jobs {
		if job.Error != "" {
			fmt.Fprintf(w, "%s is set aside: %s\n", job.Name, printable(job.Error))
		}
	}
	for _, p := range s.People {
		if p.Cause != "" {
			fmt.Fprintf(w, "%s was caught: %s\n", printable(p.Name), printable(p.Cause))
		}
	}
	if slices.ContainsFunc(s.Jobs, func(job campaign.JobStatus) bool { return job.State == campaign.Checking }) {
		fmt.Fprintln(w, "A volunteer's tiles are checked only by another person, or by a trusted worker.")
	}
	if s.State == jobs.Complete && len(s.Jobs) > 0 {
		fmt.Fprintln(w, "Every job is done.")
	}
}

func standingOf(p campaign.PersonStatus) string {
	switch {
	case p.Caught:
		return "caught"
	case p.Revoked:
		return "revoked"
	case p.Trusted:
		return "trusted"
	}
	return "volunteer"
}

// surveyTable returns a heading, and a row for each job.
func surveyTable(s campaign.Status) [][]string {
	fromSummary := []string{"rule", "size", "symmetry", "gardens", "garden_classes"}
	rows := [][]string{slices.Concat([]string{"job", "kind", "state", "checked"}, fromSummary,
		[]string{"orphan_size", "orphan_defined", "orphan_live", "core_seconds"})}
	for _, job := range s.Jobs {
		row := []string{job.Name, job.Kind, string(job.State), strconv.FormatBool(job.Checked)}
		for _, field := range fromSummary {
			text := string(job.Summary[field])
			_ = json.Unmarshal(job.Summary[field], &text) // A number stays as it is written.
			row = append(row, text)
		}
		orphan := make([]string, 3)
		if best := job.Best; best != nil {
			size := fmt.Sprintf("%dx%d", best.Pattern.Width(), best.Pattern.Height())
			orphan = []string{size, strconv.Itoa(best.Defined), strconv.Itoa(best.Live)}
		}
		rows = append(rows, slices.Concat(row, orphan, []string{fmt.Sprintf("%.1f", job.CoreSecondsSpent)}))
	}
	return rows
}

// printCSV needs no guard against a spreadsheet's formulas, since every cell that is not
// empty starts with a letter or a digit. Package folder sees to that for the names of jobs.
func printCSV(w io.Writer, rows [][]string) error { return csv.NewWriter(w).WriteAll(rows) }

var markdownEscapes = strings.NewReplacer("_", `\_`, "|", `\|`, "*", `\*`)

func printMarkdown(w io.Writer, rows [][]string) {
	for i, row := range rows {
		for _, cell := range row {
			if i == 0 {
				cell = strings.ReplaceAll(cell, "_", " ")
			}
			fmt.Fprintf(w, "| %s ", markdownEscapes.Replace(cell))
		}
		fmt.Fprintln(w, "|")
		if i == 0 {
			fmt.Fprintln(w, strings.Repeat("|---", len(row))+"|")
		}
	}
}
