package release

import (
	"fmt"
	"io/fs"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/imf-tev/imf-tev/internal/testkit"
)

var (
	codeBlock   = regexp.MustCompile("(?s)```.*?```")
	codeSpan    = regexp.MustCompile("`[^`\n]*`")
	link        = regexp.MustCompile(`\]\(([^)\s]+)\)`)
	heading     = regexp.MustCompile(`(?m)^#+ (.*)$`)
	notInAnchor = regexp.MustCompile(`[^\pL\pN _-]`)
)

// TestLinks needs no build: it looks at the files that an archive takes from
// the checkout. TestArchive does the same in a real archive.
func TestLinks(t *testing.T) {
	checkout := os.DirFS(testkit.Repo())
	shipped := fstest.MapFS{}
	for _, root := range strings.Fields(readText(t, checkout, "scripts/shipped.txt")) {
		for _, name := range filesIn(t, checkout, root) {
			shipped[name] = &fstest.MapFile{Data: []byte(readText(t, checkout, name))}
		}
	}
	if shipped["README.md"] == nil {
		t.Fatal("the README is not shipped")
	}
	for _, link := range deadLinks(t, shipped) {
		t.Error(link)
	}
}

func TestDeadLinksAreFound(t *testing.T) {
	files := fstest.MapFS{
		"a.md":      {Data: []byte("[1](docs/b.md#editors-files) [2](docs/b.md#comment) [3](c.md) `[4](code)`")},
		"docs/b.md": {Data: []byte("# Editors' `files`\n```\n# comment\n```\n[5](../a.md) [6](#editors-files)")},
	}
	want := []string{"a.md: dead link to docs/b.md#comment", "a.md: dead link to c.md"}
	if got := deadLinks(t, files); !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

// deadLinks describes each link of a Markdown page that leads to no file or
// heading in fsys. Links to the web are not followed.
func deadLinks(t *testing.T, fsys fs.FS) []string {
	var dead []string
	for _, page := range filesIn(t, fsys, ".") {
		if path.Ext(page) != ".md" {
			continue
		}
		prose := codeSpan.ReplaceAllString(withoutCodeBlocks(t, fsys, page), "")
		for _, match := range link.FindAllStringSubmatch(prose, -1) {
			target := match[1]
			if !strings.Contains(target, "://") && !leadsSomewhere(t, fsys, page, target) {
				dead = append(dead, fmt.Sprintf("%s: dead link to %s", page, target))
			}
		}
	}
	return dead
}

func leadsSomewhere(t *testing.T, fsys fs.FS, page, target string) bool {
	file, anchor, _ := strings.Cut(target, "#")
	if file != "" {
		page = path.Join(path.Dir(page), file)
	}
	if _, err := fs.Stat(fsys, page); err != nil {
		return false
	}
	return anchor == "" || slices.Contains(anchors(withoutCodeBlocks(t, fsys, page)), anchor)
}

// anchors names the headings of a page as GitHub does.
func anchors(page string) []string {
	var names []string
	for _, match := range heading.FindAllStringSubmatch(page, -1) {
		words := notInAnchor.ReplaceAllString(strings.ToLower(match[1]), "")
		names = append(names, strings.ReplaceAll(words, " ", "-"))
	}
	return names
}

func withoutCodeBlocks(t *testing.T, fsys fs.FS, page string) string {
	return codeBlock.ReplaceAllString(readText(t, fsys, page), "")
}

func readText(t *testing.T, fsys fs.FS, name string) string {
	t.Helper()
	data, err := fs.ReadFile(fsys, name)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func filesIn(t *testing.T, fsys fs.FS, root string) []string {
	t.Helper()
	var names []string
	err := fs.WalkDir(fsys, root, func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			names = append(names, name)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return names
}
