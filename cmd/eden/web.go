package main

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"os"
	"os/exec"
	"runtime"
	"time"

	"github.com/inconshreveable/mousetrap"
	"github.com/spf13/cobra"

	"eden/internal/web/page"
)

func init() { commands = append(commands, webCommand) }

// usualPageAddress lets bookmarks and links work from one run to the next.
const usualPageAddress = "127.0.0.1:3023"

func webCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "web",
		GroupID: groupPattern,
		Short:   "Draw a pattern in the browser, and ask about its past",
		Long: `Serve a page on which you can draw or paste a pattern and ask about its past,
and open it in the browser. Only this computer can reach the page. It is served
until Ctrl-C. On Windows, a double click on eden.exe does the same.`,
		Example: `  eden web
  eden web --http localhost:8080 --no-browser`,
		Args: cobra.NoArgs,
	}
	address := cmd.Flags().String("http", "", "serve on `ADDR` (default "+usualPageAddress+", or any free port)")
	noBrowser := cmd.Flags().Bool("no-browser", false, "only print the page's address")
	workers := workersFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		listener, err := listenForPage(*address)
		if err != nil {
			return err
		}
		url := "http://" + listener.Addr().String() + "/"
		fmt.Fprintln(cmd.OutOrStdout(), url)
		fmt.Fprintln(cmd.ErrOrStderr(), "Eden's page is at that address. Keep this window open, and end with Ctrl-C.")
		if !*noBrowser {
			go func() {
				if err := browserCommand(url).Run(); err != nil {
					fmt.Fprintf(cmd.ErrOrStderr(), "No browser would open (%v), so open the address yourself.\n", err)
				}
			}()
		}
		// It has no limit on writing, since an answer may take hours.
		server := &http.Server{Handler: page.New(workers.value), ReadHeaderTimeout: 10 * time.Second}
		context.AfterFunc(cmd.Context(), func() { _ = server.Close() })
		if err := server.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
			return err
		}
		return nil
	}
	return cmd
}

func listenForPage(address string) (net.Listener, error) {
	if address != "" {
		return listen("http", address, false)
	}
	if listener, err := net.Listen("tcp", usualPageAddress); err == nil {
		return listener, nil
	}
	return net.Listen("tcp", "127.0.0.1:0")
}

func browserCommand(url string) *exec.Cmd {
	switch runtime.GOOS {
	case "windows":
		return exec.Command("rundll32", "url.dll,FileProtocolHandler", url)
	case "darwin":
		return exec.Command("open", url)
	}
	return exec.Command("xdg-open", url)
}

// openPageOnDoubleClick makes a double click on eden.exe run eden web, where cobra would
// only say that this is a command-line tool.
func openPageOnDoubleClick(root *cobra.Command) {
	if len(os.Args) == 1 && mousetrap.StartedByExplorer() {
		cobra.MousetrapHelpText = ""
		root.SetArgs([]string{"web"})
	}
}
