package rule_test

import (
	"fmt"
	"io/fs"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/testkit"
)

func TestCodes(t *testing.T) {
	form, seen := regexp.MustCompile(`^[a-z0-9]+(-[a-z0-9]+)+$`), map[string]bool{}
	for _, g := range rule.Groups {
		for _, r := range g.Rules() {
			if !form.MatchString(r.Code) || seen[r.Code] || !strings.HasSuffix(r.Meaning, ".") {
				t.Errorf("%s: the code is malformed or repeated, or its meaning is no sentence", r.Code)
			}
			seen[r.Code] = true
		}
	}
}

// sources returns the text of the repository's files that have a suffix.
func sources(t *testing.T, suffix string) string {
	var all strings.Builder
	repo := os.DirFS(testkit.Repo())
	err := fs.WalkDir(repo, ".", func(name string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(name, suffix) {
			return err
		}
		data, err := fs.ReadFile(repo, name)
		all.Write(data)
		return err
	})
	testkit.NoError(t, err)
	return all.String()
}

// testkit.Faults fails for a rule of its group that has no planted fault. This
// fails for a group that nobody passes to it.
func TestEveryGroupHasPlantedFaults(t *testing.T) {
	groups := map[string]bool{}
	call := regexp.MustCompile(`testkit\.Faults\(t, rule\.(\w+),`)
	for _, m := range call.FindAllStringSubmatch(sources(t, "_test.go"), -1) {
		groups[m[1]] = true
	}
	if len(groups) != len(rule.Groups)-1 {
		t.Errorf("faults are planted for %v, but every group of %q except the notes needs them", groups, rule.Groups)
	}
}

func TestManualNamesRealCodes(t *testing.T) {
	known := map[string]bool{}
	for _, g := range rule.Groups {
		for _, r := range g.Rules() {
			known[r.Code] = true
		}
	}
	page := testkit.Must(os.ReadFile(testkit.Repo("docs", "conformance.md")))
	for _, m := range regexp.MustCompile("`([a-z]+(?:-[a-z0-9]+)+)`").FindAllStringSubmatch(string(page), -1) {
		if !known[m[1]] && m[1] != "imf-tev" {
			t.Errorf("docs/conformance.md names %s, which is no code", m[1])
		}
	}
}

const preface = `# Finding codes

<!-- Generated from internal/rule: IMF_TEV_UPDATE=1 go test ./internal/rule -->

Every finding has one of these codes. Codes are permanent; messages may change. ` + "`validate --ignore CODE`" + ` leaves one out.

| Severity | Meaning |
|---|---|
| error | A requirement is broken that the standard's text, a SMPTE schema or two independent implementations confirm |
| warning | A recommendation or an [unconfirmed rule](conformance.md#what-could-not-be-confirmed) is broken, or something was changed or dropped |
| info | Nothing is wrong |
`

func TestManual(t *testing.T) {
	var b strings.Builder
	b.WriteString(preface)
	for _, g := range rule.Groups {
		fmt.Fprintf(&b, "\n## %s\n\n| Code | Severity | Clause | Meaning |\n|---|---|---|---|\n", g)
		for _, r := range g.Rules() {
			meaning := strings.ReplaceAll(r.Meaning, "|", `\|`)
			fmt.Fprintf(&b, "| `%s` | %s | %s | %s |\n", r.Code, r.Severity, r.Clause, meaning)
		}
	}
	testkit.Generated(t, testkit.Repo("docs", "rules.md"), b.String())
}
