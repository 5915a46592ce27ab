package main

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/cobra/doc"

	"github.com/imf-tev/imf-tev/internal/product"
	"github.com/imf-tev/imf-tev/internal/testkit"
)

func commands(t *testing.T) *cobra.Command { return newApp(t.Context(), nil, nil, nil).root() }

var (
	block = regexp.MustCompile("(?s)```(sh|console)\n(.*?)```")
	call  = regexp.MustCompile(`^(?:\$ )?(?:imf-tev|go run \./cmd/imf-tev) (.*?)(?:\s+#.*)?$`)
)

// Each page is run from top to bottom in a folder of its own. In a console
// block, the lines below a command must be in its output.
func TestPagesRun(t *testing.T) {
	pages, err := filepath.Glob(testkit.Repo("docs", "*.md"))
	if err != nil || len(pages) == 0 {
		t.Fatalf("no pages were found (%v)", err)
	}
	for _, path := range append(pages, testkit.Repo("README.md")) {
		name := filepath.Base(path)
		if name == "commands.md" {
			continue // TestHelpExamplesRun has its examples
		}
		t.Run(name, func(t *testing.T) {
			page, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			inScratch(t)
			ran := runExamples(t, string(page))
			isTutorial := name == "README.md" || name == "workflows.md"
			if isTutorial && ran < 3 {
				t.Errorf("only %d commands were found", ran)
			}
		})
	}
}

// runExamples runs the commands of a page, and returns how many there were.
func runExamples(t *testing.T, page string) int {
	ran, output := 0, ""
	for _, b := range block.FindAllStringSubmatch(page, -1) {
		language, lines := b[1], b[2]
		for line := range strings.Lines(lines) {
			if m := call.FindStringSubmatch(strings.TrimSpace(line)); m != nil {
				output = must(t, m[1])
				ran++
			} else if language == "console" {
				for part := range strings.SplitSeq(line, "...") {
					says(t, output, strings.Join(strings.Fields(part), " "))
				}
			}
		}
	}
	return ran
}

func TestHelpExamplesRun(t *testing.T) {
	for _, cmd := range commands(t).Commands() {
		t.Run(cmd.Name(), func(t *testing.T) {
			inScratch(t)
			if cmd.Name() != "add" && cmd.Name() != "wrap" {
				must(t, "add samples/package samples/chapters.csv --relate image --relate audio -o out")
				must(t, "wrap samples/chapters.xml -o chapters.mxf")
			}
			says(t, must(t, cmd.Name()+" --help"), "Examples: imf-tev "+cmd.Name())
			for line := range strings.Lines(cmd.Example) {
				must(t, strings.TrimPrefix(line, "  imf-tev "))
			}
		})
	}
}

const commandsPreface = `# Commands

<!-- Generated from the help text: IMF_TEV_UPDATE=1 go test ./cmd/imf-tev -->

- Results go to standard output. Messages go to standard error, as does a progress bar if that is a terminal.
  With ~--json~, the result also lists the messages under ~findings~.
- The exit status says whether the work was done. A finding has the same [severity](rules.md) in every command,
  so a fault in an input is printed as an error even if it did not stop the work.
- Nothing is overwritten without ~--force~, and a command that fails or is interrupted leaves no file behind.
  [S3](s3.md#writing) has exceptions.
- ~imf-tev completion bash|zsh|fish|powershell~ prints a completion script.

| Exit status | Meaning |
|---|---|
| 0 | Done |
| 1 | Bad input, failed validation, or work that was interrupted |
| 2 | Wrong usage |

~--reproducible~ gives the same bytes for the same inputs and version.
It does the work twice, since the ids are derived from a rehearsal's output.

~~~text
%s
~~~
`

func TestCommandsPage(t *testing.T) {
	var b strings.Builder
	fmt.Fprintf(&b, strings.ReplaceAll(commandsPreface, "~", "`"), terms)
	for _, cmd := range commands(t).Commands() {
		long, _, _ := strings.Cut(cmd.Long, "\n\nFormats")
		fmt.Fprintf(&b, "\n## %s\n\n`imf-tev %s`\n\n%s.", cmd.Name(), cmd.Use, cmd.Short)
		for paragraph := range strings.SplitSeq(long, "\n\n") {
			fmt.Fprintf(&b, "\n\n%s", strings.ReplaceAll(paragraph, "\n", " "))
		}
		fmt.Fprintf(&b, "\n\n```sh\n%s\n```\n", strings.ReplaceAll(cmd.Example, "  imf-tev", "imf-tev"))
		fmt.Fprintf(&b, "\n```text\n%s```\n", cmd.Flags().FlagUsagesWrapped(110))
	}
	testkit.Generated(t, testkit.Repo("docs", "commands.md"), b.String())
}

// The release script keeps this test's output. Making man pages here keeps a
// Markdown renderer out of the program.
func TestManPages(t *testing.T) {
	dir := os.Getenv("IMF_TEV_MAN_DIR")
	if dir == "" {
		dir = t.TempDir()
	}
	header := &doc.GenManHeader{Section: "1", Source: product.Creator(), Manual: "imf-tev manual"}
	testkit.NoError(t, doc.GenManTree(commands(t), header, dir))
	page, _ := os.ReadFile(filepath.Join(dir, "imf-tev-add.1"))
	says(t, string(page), ".SH SYNOPSIS", "--entry-point")
}
