package tlx

import (
	_ "embed"
	"fmt"
	"io"
	"slices"
	"strings"
	"sync"

	"github.com/santhosh-tekuri/jsonschema/v5"

	"github.com/imf-tev/imf-tev/imf"
)

var (
	//go:embed schemas/items.schema.json
	itemsJSON string
	//go:embed schemas/profiles.schema.json
	profilesJSON string
)

const (
	itemsURI    = "urn:imf-tev:schema:tlx-items:1"
	profilesURI = "urn:imf-tev:schema:tlx-profiles:1"
)

// Profiles returns the names of the profiles that [Check] knows.
func Profiles() []string {
	return []string{
		"DBC", "ptpSEQ", "countSEQ", "ST12-1", "ST12-3", "US-ASCII", "TimeOnly", "TimeLoc", "TimeLike", "TLXv1",
	}
}

// schemas holds the schema of each profile, and under "" that of the items.
var schemas = sync.OnceValue(func() map[string]*jsonschema.Schema {
	c := jsonschema.NewCompiler()
	c.LoadURL = func(url string) (io.ReadCloser, error) { return nil, fmt.Errorf("%s is not built in", url) }
	for uri, schema := range map[string]string{itemsURI: itemsJSON, profilesURI: profilesJSON} {
		if err := c.AddResource(uri, strings.NewReader(schema)); err != nil {
			panic(err) // the text is embedded, and any test finds a fault in it
		}
	}
	all := map[string]*jsonschema.Schema{"": c.MustCompile(itemsURI)}
	for _, name := range Profiles() {
		all[name] = c.MustCompile(profilesURI + "#/$defs/" + name)
	}
	return all
})

// profileNames reads a list such as "dbc,TimeLoc".
func profileNames(list string) ([]string, error) {
	var names []string
	known := Profiles()
	for name := range strings.FieldsFuncSeq(list, func(r rune) bool { return r == ',' || r == ' ' }) {
		i := slices.IndexFunc(known, func(k string) bool { return strings.EqualFold(k, name) })
		if i < 0 {
			return nil, imf.Failf("%.40q is not a TLX profile", name).
				Advise("give %s one of %s", imf.OptionProfile, strings.Join(known, ", "))
		}
		if !slices.Contains(names, known[i]) {
			names = append(names, known[i])
		}
	}
	return names, nil
}

// causes describes the faults that a schema found, sorted so that every run agrees.
func causes(e *jsonschema.ValidationError) []string {
	if strings.HasSuffix(e.KeywordLocation, "/anyOf") {
		return []string{"the label has none of the six known items"}
	}
	if len(e.Causes) == 0 {
		return []string{cause(e)}
	}
	var all []string
	for _, c := range e.Causes {
		all = append(all, causes(c)...)
	}
	slices.Sort(all)
	return slices.Compact(all)
}

func cause(e *jsonschema.ValidationError) string {
	path := strings.TrimPrefix(e.InstanceLocation, "/")
	if strings.HasSuffix(e.KeywordLocation, "/propertyNames/enum") {
		return fmt.Sprintf("%.100s is not allowed", path)
	}
	if path == "" {
		return e.Message
	}
	// The table says what is wanted better than a keyword of the schema does.
	steps := strings.Split(path, "/")
	if len(steps) > 1 && strings.HasPrefix(e.AbsoluteKeywordLocation, itemsURI) {
		a := findItem(steps[0]).find(steps[1])
		if a.hex {
			return fmt.Sprintf("%s/%v, in lower case", steps[0], a.invalid())
		}
		return fmt.Sprintf("%s/%v", steps[0], a.invalid())
	}
	return path + ": " + e.Message
}
