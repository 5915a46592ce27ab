package tlx

import (
	"context"
	"encoding/json"
	"errors"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/testkit"
)

func textSource(text string) imf.Source { return imf.NewSource("t.json", []byte(text)) }

func check(t *testing.T, text, profile string) testkit.Findings {
	t.Helper()
	env, found := testkit.Env("")
	testkit.NoError(t, Check(t.Context(), textSource(text), CheckOptions{Profile: profile}, env))
	return *found
}

func failed(found testkit.Findings) bool {
	return slices.ContainsFunc(found, func(f imf.Finding) bool { return f.Severity == imf.SeverityError })
}

// readsClean reports whether the reader takes a text as it is.
func readsClean(text string) bool {
	env, found := testkit.Env("")
	for l, err := range Read(textSource(text), env) {
		if err != nil || l.Attributes == (Attributes{}) {
			return false
		}
	}
	return !found.Has(rule.TLXMended)
}

// The reasons for which a label that SMPTE's suites accept is a slip of their
// schemas. It keeps their verdict, and draws a warning.
const (
	notPositive = "tlx-rate"             // draft-07 ignores the prefixItems of their bound; an interval has no bound
	null        = "tlx-null"             // ST 2120-1 7.3.3.2 forbids null
	notObject   = "tlx-item-shape"       // 6.5: an item is an object
	sharedName  = "tlx-attribute-shared" // 6.6: an attribute's name is unique across items
	noSuchFrame = "tlx-timecode"         // their schemas do not hold the address and sub-frame to the modulus
)

var slips = map[string]string{
	"countSEQ: exemplar + extra sourceID attribute":                             sharedName,
	"DBC: DBC exemplar + extra item":                                            notObject,
	"TLXmediaUnitInterval: extra attribute":                                     null,
	"TimeLike: exemplar TimeLike + extra item":                                  null,
	"US-ASCII: exemplar + extra":                                                null,
	"ptpSEQ: exemplar + extra sourceID attribute":                               null,
	"TLXmediaCount: media count and rate with negative denominator":             notPositive,
	"TLXmediaCount: media count and rate with negative numerator":               notPositive,
	"TLXmediaCount: media count and rate with numerator and denominator at min": notPositive,
	"TLXmediaCount: media count and rate with zero numerator":                   notPositive,
	"TLXmediaUnitInterval: denominator min":                                     notPositive,
	"TLXmediaUnitInterval: denominator negative":                                notPositive,
	"TLXmediaUnitInterval: numerator min":                                       notPositive,
	"ST12-1: modulus 24":                                                        noSuchFrame,
	"ST12-1: modulus 25":                                                        noSuchFrame,
	"ST12-1: modulus 48":                                                        noSuchFrame,
	"ST12-1: modulus 50":                                                        noSuchFrame,
	"ST12-3: exemplar ST 12-3":                                                  noSuchFrame,
	"ST12-3: modulus 100":                                                       noSuchFrame,
	"ST12-3: modulus 120 (24x5)":                                                noSuchFrame,
	"ST12-3: modulus 72":                                                        noSuchFrame,
	"ST12-3: modulus 96":                                                        noSuchFrame,
	"TLXst12: full ST 12 item, ST12-3 example":                                  noSuchFrame,
}

func TestSMPTESuites(t *testing.T) {
	seen := map[string]string{}
	for dir, want := range map[string]int{"smpte-tlx-items": 163, "smpte-tlx-profiles": 146} {
		cases := 0
		for _, path := range testkit.Glob(t, "tlx/tests/"+dir+"/*.json") {
			var suite struct {
				Tests []struct {
					Description string
					TLX         json.RawMessage
					Valid       bool
				}
			}
			testkit.NoError(t, json.Unmarshal(testkit.Must(os.ReadFile(path)), &suite))
			name, profile := strings.TrimSuffix(filepath.Base(path), ".json"), ""
			if dir == "smpte-tlx-profiles" {
				profile = strings.ReplaceAll(name, " and ", ",")
			}
			for _, c := range suite.Tests {
				cases++
				found := check(t, string(c.TLX), profile)
				if failed(found) == c.Valid {
					t.Errorf("%s: %s: want valid %t, got %v", name, c.Description, c.Valid, found)
				}
				if c.Valid && len(found) > 0 {
					seen[name+": "+c.Description] = strings.Join(found.Codes(), " ")
				}
				if readsClean(string(c.TLX)) == found.Has(rule.TLXItem) {
					t.Errorf("%s: %s: the reader and the schema disagree", name, c.Description)
				}
			}
		}
		if cases != want {
			t.Errorf("%s has %d cases, want %d", dir, cases, want)
		}
	}
	if !maps.Equal(seen, slips) {
		t.Errorf("the slips are now %#v", seen)
	}
}

func TestFaults(t *testing.T) {
	const good = `"TLXmediaCount":{"count":3}`
	plant := func(text, profile string) testkit.Fault {
		return func(t *testing.T, env imf.Env) {
			testkit.NoError(t, Check(t.Context(), textSource(text), CheckOptions{Profile: profile}, env))
		}
	}
	testkit.Faults(t, rule.TLX, map[*rule.Rule]testkit.Fault{
		rule.TLXJSON:            plant(`{`+good+`,`+good+`}`, ""),
		rule.TLXEncoding:        plant("{\"TLXsourceName\":{\"name\":\"caf\xe9\"}}", ""),
		rule.TLXSequence:        plant(`[{`+good+`},4]`, ""),
		rule.TLXName:            plant(`{`+good+`,"3D":{"eye":"left"}}`, ""),
		rule.TLXItem:            plant(`{"TLXmediaCount":{"count":-3}}`, ""),
		rule.TLXInteger:         plant(`{"TLXmediaCount":{"count":3.0}}`, ""),
		rule.TLXProfile:         plant(`{`+good+`}`, "TimeLike"),
		rule.TLXNull:            plant(`{`+good+`,"lens":{"stops":[null]}}`, ""),
		rule.TLXItemShape:       plant(`{`+good+`,"lens":50}`, ""),
		rule.TLXAttributeShared: plant(`{`+good+`,"lens":{"count":1}}`, ""),
		rule.TLXRate:            plant(`{"TLXmediaCount":{"count":3,"rate":[0,1]}}`, ""),
		rule.TLXTimecode:        plant(`{"TLXst12":{"timeAddress":[0,1,0,0],"dropFrame":true}}`, ""),
	})
}

func TestMessages(t *testing.T) {
	for _, c := range []struct{ text, profile, want string }{
		{`{"TLXmediaCount":{"count":1}}` + "\n " + `{"TLXst12":{"timeAddress":[24,0,0,30]}}`, "",
			"t.json:2:2: error: TLXst12/timeAddress must be [hours"},
		{`{"TLXst12":{"timeAddress":[1,0,0,0],"DBB1":"1A"}}`, "", "2 hex digits, in lower case"},
		{`{"TLXmediaCount":{"count":1}}{"TLXmediaCount":{"count":2}}{"TLXmediaCount":{"count":-3}}`, "",
			"t.json:1:59: error: TLXmediaCount/count must be"},
		{`{"TLXst12":{}}`, "", "TLXst12: missing properties: 'timeAddress'"},
		{`{"lens":{"mm":50}}`, "", "none of the six known items"},
		{`{"TLXmediaCount":{"count":1e999999999}}`, "", "count must be a whole number"},
		{`{"TLXmediaCount":{"count":1,"reel":2}}`, "tlxv1", "profile TLXv1: TLXmediaCount/reel is not allowed"},
		// SMPTE's schema means to ban this, but misspells the name.
		{`{"TLXst12":{"timeAddress":[1,0,0,0],"subFrame":"00"}}`, "ST12-1", "TLXst12/subFrame: not allowed"},
		{`{"TLXst12":{"timeAddress":[1,0,0,24],"modulus":"24"}}`, "", "frames run from 0 to 23"},
		{`[]`, "", "there is no label"},
		{`[{"TLXmediaCount":{"count":1}}`, "", "ends too early"},
	} {
		if found := check(t, c.text, c.profile); len(found) != 1 || !strings.Contains(found[0].String(), c.want) {
			t.Errorf("%s: got %v, want %s", c.text, found, c.want)
		}
	}
}

func TestCheckErrors(t *testing.T) {
	err := Check(t.Context(), textSource(everything), CheckOptions{Profile: "DBC,nope"}, imf.Env{})
	if err == nil || !strings.Contains(err.Error(), "one of DBC, ptpSEQ") {
		t.Errorf("an unknown profile: %v", err)
	}
	wide := `{"x":{"y":[` + strings.Repeat("0,", maxValues) + `0]}}`
	err = Check(t.Context(), textSource(wide), CheckOptions{}, imf.Env{})
	if err == nil || !strings.Contains(err.Error(), "limit of 100000 values") {
		t.Errorf("a huge label: %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := Check(ctx, textSource(everything), CheckOptions{}, imf.Env{}); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: %v", err)
	}
}

func TestSampleIsClean(t *testing.T) {
	data, err := os.ReadFile(testkit.Repo("samples", "labels.tlx.jsonl"))
	if found := check(t, string(data), "TLXv1,TimeLike,ST12-1,US-ASCII"); err != nil || len(found) > 0 {
		t.Error(err, found)
	}
}

func BenchmarkCheck(b *testing.B) {
	src := textSource(strings.Repeat(everything+"\n", 1000))
	b.SetBytes(src.Size)
	for b.Loop() {
		testkit.NoError(b, Check(b.Context(), src, CheckOptions{}, imf.Env{}))
	}
}
