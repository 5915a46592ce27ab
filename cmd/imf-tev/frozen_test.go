package main

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/pflag"

	"github.com/imf-tev/imf-tev/internal/testkit"
)

func TestCommandsAndFlagsAreFrozen(t *testing.T) {
	var lines []string
	for _, cmd := range commands(t).Commands() {
		lines = append(lines, cmd.Use)
		cmd.Flags().VisitAll(func(f *pflag.Flag) {
			line := fmt.Sprintf("%s --%s %s", cmd.Name(), f.Name, f.Value.Type())
			if f.Shorthand != "" {
				line += " -" + f.Shorthand
			}
			lines = append(lines, line)
		})
	}
	testkit.Frozen(t, "testdata/commands.txt", lines)
}

// keys lists the paths to the values in v, each with its JSON type. It stays out
// of an event's fields, which are the user's.
func keys(path string, v any) (lines []string) {
	switch v := v.(type) {
	case map[string]any:
		for key, member := range v {
			if key == "fields" || key == "findings" {
				lines = append(lines, path+"."+key)
			} else {
				lines = append(lines, keys(path+"."+key, member)...)
			}
		}
	case []any:
		lines = append(lines, path+" array")
		for _, item := range v {
			lines = append(lines, keys(path+"[]", item)...)
		}
	default:
		lines = append(lines, strings.Replace(fmt.Sprintf("%s %T", path, v), "float64", "number", 1))
	}
	return lines
}

// Keys that these runs do not show belong to exported types, whose tags are
// frozen with the API.
func TestJSONKeysAreFrozen(t *testing.T) {
	list, err := filepath.Abs("testdata/json.txt")
	if err != nil {
		t.Fatal(err)
	}
	inScratch(t)
	var lines []string
	for _, line := range []string{
		"add samples/package samples/chapters.csv -o out",
		"add out samples/camera.mxf --dry-run",
		"conform samples/recut --from out -o recut",
		"conform samples/french --from out --dry-run",
		"diff samples/package samples/recut",
		"relate out --track events --related audio --in-place",
		"unrelate out --track events --related audio --in-place",
		"sidecar out samples/camera.mxf --in-place",
		"events out",
		"events samples/camera.mxf --at 0",
		"info out",
		"validate out",
		"view out -o page.html",
		"remove out --track events --in-place",
		"wrap samples/chapters.xml --resources samples/stills -o a.mxf",
		"info a.mxf",
		"unwrap a.mxf -o parts",
	} {
		lines = append(lines, keys(split(line)[0]+" ", mustJSON[any](t, line+" --json"))...)
	}
	slices.Sort(lines)
	testkit.Frozen(t, list, lines)
}
