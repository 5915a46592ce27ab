package main

import (
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/imf-tev/imf-tev/format"
	"github.com/imf-tev/imf-tev/internal/product"
)

// terms explains the placeholders of every command's help.
const terms = `PACKAGE  an IMF package (a folder with an ASSETMAP), or one CPL file
INPUT    a file in any format that convert reads, or - for standard input
TRACK    the name of a track or sidecar; a track id or the start of one;
         or image, audio, markers or events
TIME     a timecode (10:00:05:00), a count (125) or seconds (5s, 00:00:05.000)
FORMAT   xml, json, csv, xlsx, vtt and others, which convert --help lists
RATE     25, 25/1, "25 1", 23.976, 29.97 or 24000/1001

A PACKAGE, an INPUT, --with and -o can also be s3://bucket/prefix.`

func (a *app) root() *cobra.Command {
	root := &cobra.Command{
		Use:   "imf-tev",
		Short: "Put Timed Events (SMPTE ST 2067-206) into IMF packages, and get them out",
		Long: `imf-tev puts chapters, QC findings, ad breaks and source timecodes on the
timeline of an IMF composition as Timed Events (SMPTE ST 2067-206).

A composition is described by its Composition Playlist (CPL). An edit with -o
leaves the package as it is, and writes a supplemental package: a folder with
only the new files. Events are stored in the Simple Scheme, which is the
standard's own XML or JSON.

` + terms + `

Exit status: 0 done, 1 bad input or failed validation, 2 wrong usage.`,
		Example: `  imf-tev add samples/package samples/chapters.csv -o out
  imf-tev events out
  imf-tev validate out`,
		Version:           product.Version(),
		SilenceErrors:     true,
		SilenceUsage:      true,
		DisableAutoGenTag: true,
	}
	root.SetOut(a.stdout)
	root.SetErr(a.messages)
	root.SetVersionTemplate("imf-tev {{.Version}}\n")
	cobra.EnableCommandSorting = false
	a.addGroup(root, "Change a package:",
		a.add(), a.remove(), a.relate(), a.unrelate(), a.conform(), a.sidecar(), a.mark())
	a.addGroup(root, "Look and check:", a.events(), a.diff(), a.view(), a.info(), a.validate(), a.dump())
	a.addGroup(root, "Work on files:", a.convert(), a.wrap(), a.unwrap())
	return root
}

func (a *app) addGroup(root *cobra.Command, title string, commands ...*cobra.Command) {
	root.AddGroup(&cobra.Group{ID: title, Title: title})
	for _, cmd := range commands {
		cmd.GroupID = title
		cmd.Flags().SortFlags = false
		a.strictFlag(cmd)
		root.AddCommand(cmd)
	}
}

// wrapHelp fits the descriptions of flags to a terminal, which would break them
// in the middle of a word.
func wrapHelp(root *cobra.Command, stdout io.Writer) {
	f, ok := stdout.(*os.File)
	if !ok {
		return
	}
	width, _, err := term.GetSize(int(f.Fd()))
	if err != nil {
		return
	}
	wrapped := fmt.Sprintf(".FlagUsagesWrapped %d", width)
	root.SetUsageTemplate(strings.ReplaceAll(root.UsageTemplate(), ".FlagUsages", wrapped))
}

// command gives cmd its run function, and a check that it gets the arguments that
// its Use line names. "..." after the last one allows more.
func (a *app) command(cmd *cobra.Command, run func(args []string) error) *cobra.Command {
	names := argumentNames(cmd.Use)
	cmd.Args = func(_ *cobra.Command, args []string) error {
		wanted := strings.Join(names, " ")
		takesMore := strings.HasSuffix(wanted, "...")
		switch {
		case len(args) < len(names):
			return fmt.Errorf("%s needs %s", cmd.Name(), wanted)
		case len(args) > len(names) && !takesMore:
			return fmt.Errorf("%s takes only %s, so %q is one too many", cmd.Name(), wanted, args[len(names)])
		}
		return nil
	}
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		a.started = true
		a.isGiven = cmd.Flags().Changed
		return run(args)
	}
	return cmd
}

// argumentNames returns the words of a Use line between the command and its flags.
func argumentNames(use string) []string {
	names := strings.Fields(use)[1:]
	for i, name := range names {
		if strings.HasPrefix(name, "-") || strings.HasPrefix(name, "(") {
			return names[:i]
		}
	}
	return names
}

func formatHelp() string {
	var b strings.Builder
	b.WriteString("Formats (an input is recognised by its content, unless --from names one):\n")
	for _, f := range format.All() {
		note := ""
		if !f.CanWrite() {
			note = " (read only)"
		} else if !f.CanRead() {
			note = " (write only)"
		}
		fmt.Fprintf(&b, "  %-12s %s%s\n", f.Name, f.Summary, note)
	}
	return strings.TrimSuffix(b.String(), "\n")
}
