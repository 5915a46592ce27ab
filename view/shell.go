package view

import (
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"html"
	"strings"
	"sync"

	"github.com/imf-tev/imf-tev/internal/text"
)

//go:embed assets
var assets embed.FS

// The scripts are joined into one module, and so share their top-level names.
var (
	styles  = []string{"theme.css", "page.css", "print.css"}
	scripts = []string{"dom.js", "clock.js", "load.js", "kinds.js", "model.js", "state.js", "header.js",
		"ruler.js", "paint.js", "timeline.js", "controls.js", "search.js", "table.js", "inspector.js",
		"sources.js", "main.js"}
)

// A pageShell is the HTML before and after a page's data.
type pageShell struct{ top, tail string }

func (s pageShell) head(title string) string {
	return strings.Replace(s.top, "{{title}}", html.EscapeString(text.Printable(title)), 1)
}

var shell = sync.OnceValue(func() pageShell {
	style := joinAssets(styles...)
	script := joinAssets(scripts...)
	fill := strings.NewReplacer(
		"{{style}}", style, "{{styleHash}}", hash(style),
		"{{script}}", script, "{{scriptHash}}", hash(script),
	)
	top, tail, _ := strings.Cut(joinAssets("page.html"), "{{data}}\n")
	return pageShell{fill.Replace(top), fill.Replace(tail)}
})

func joinAssets(names ...string) string {
	var b strings.Builder
	for _, name := range names {
		data, err := assets.ReadFile("assets/" + name)
		if err != nil {
			panic(err) // the names are constants
		}
		b.Write(data)
	}
	// A browser hashes the text with LF, whatever a checkout made of it.
	return strings.ReplaceAll(b.String(), "\r\n", "\n")
}

// hash gives a hash source of a Content-Security-Policy.
func hash(s string) string {
	sum := sha256.Sum256([]byte(s))
	return "sha256-" + base64.StdEncoding.EncodeToString(sum[:])
}
