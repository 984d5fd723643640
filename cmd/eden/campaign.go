package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"eden/campaign"
)

func init() { commands = append(commands, campaignCommand) }

func campaignCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "campaign",
		GroupID: groupSearch,
		Short:   "Run a list of searches and hunts with volunteers",
		Long: `A campaign is a folder with a list of searches and hunts, and of the people who
may work on them. One coordinator serves the whole list. Each person has a join
line, gets credit for their work, and has that work checked by someone else.`,
		Example: `  eden campaign add boxes --size 12x7 --symmetry h
  eden campaign invite boxes alice --advertise example.org:7420
  eden campaign serve boxes --http localhost:8080`,
		Args: noArguments,
		RunE: func(*cobra.Command, []string) error {
			return usagef("say what to do: add, invite, revoke, serve or status")
		},
	}
	cmd.AddCommand(addCommand(), inviteCommand(), revokeCommand(), serveCommand(), campaignStatusCommand())
	for _, sub := range cmd.Commands() {
		acceptWorkers(sub)
	}
	return cmd
}

// arguments accepts just those that are named.
func arguments(names ...string) cobra.PositionalArgs {
	return func(_ *cobra.Command, args []string) error {
		if len(args) != len(names) {
			return fmt.Errorf("want %s, but got %s", strings.Join(names, " and "), plural(len(args), "argument"))
		}
		return nil
	}
}

func inviteCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "invite DIR NAME",
		Short: "Print a person's own join line",
		Long: `Invite prints the line with which one person's workers join. Send it to them in
private. Eden keeps only a hash of its secret, so the line cannot be printed again.
To invite a person again gives a new line, and withdraws the old one.`,
		Example: `  eden campaign invite boxes alice --advertise example.org:7420
  eden campaign invite boxes cluster --trusted > cluster.join`,
		Args: arguments("DIR", "NAME"),
	}
	trusted := cmd.Flags().Bool("trusted", false, "let this person's workers check their own work")
	address := cmd.Flags().String("advertise", "",
		"the `HOST[:PORT]` at which workers reach the coordinator (default: as in the last line)")
	asJSON := jsonFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		options := campaign.InviteOptions{Trusted: *trusted}
		if *address != "" {
			options.Address = advertised(*address, ":"+defaultPort)
		}
		line, err := campaign.Invite(args[0], args[1], options)
		if err != nil {
			return err
		}
		if *asJSON {
			return printJSON(cmd.OutOrStdout(), map[string]string{"name": args[1], "join": line})
		}
		fmt.Fprintln(cmd.OutOrStdout(), line)
		fmt.Fprintf(cmd.ErrOrStderr(), "Send that line to %s in private. They join by running eden worker with it.\n",
			args[1])
		return nil
	}
	return cmd
}

func revokeCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "revoke DIR NAME",
		Short: "Withdraw a person's join line",
		Long: `Revoke withdraws a person's join line, at once if the campaign is being served.
The work that they have done stands, and is checked as before.`,
		Example: `  eden campaign revoke boxes mallory`,
		Args:    arguments("DIR", "NAME"),
	}
	asJSON := jsonFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if err := campaign.Revoke(args[0], args[1]); err != nil {
			return err
		}
		if *asJSON {
			return printJSON(cmd.OutOrStdout(), map[string]any{"name": args[1], "revoked": true})
		}
		fmt.Fprintf(cmd.OutOrStdout(), "The join line of %s is withdrawn.\n", args[1])
		return nil
	}
	return cmd
}
