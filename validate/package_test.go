package validate_test

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/imf-tev/imf-tev/cpl"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imp"
	"github.com/imf-tev/imf-tev/internal/testkit"
	"github.com/imf-tev/imf-tev/validate"
)

func checkText(t *testing.T, text string, opt validate.Options) *validate.Report {
	t.Helper()
	r, err := validate.Source(t.Context(), imf.NewSource("file.xml", []byte(text)), opt, imf.Env{})
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func errorCodes(r *validate.Report) []string {
	isLesser := func(f imf.Finding) bool { return f.Severity != imf.SeverityError }
	return testkit.Findings(slices.DeleteFunc(slices.Clone(r.Findings), isLesser)).Codes()
}

// A receiver fails each of these. Reading still takes them, so edits do too.
func TestFaultsOfTheSampleCPL(t *testing.T) {
	const picture, sound = "bdf5a05b-3e71-4cb9-869d-51faace4b858", "808251a6-140b-47be-a32b-cc23d23850f0"
	data, err := os.ReadFile(testkit.Repo("samples", "package", "CPL.xml"))
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		code    string
		changes []string // each expression, and its replacement
	}{
		{"cpl-descriptor-kind", []string{
			picture + "</Source", "X</Source", sound + "</Source", picture + "</Source", "X</Source",
			sound + "</Source",
		}},
		{"cpl-descriptor-rate", []string{"SampleRate>25/1", "SampleRate>24/1"}},
		{"cpl-sequence-unknown", []string{"ns/2067-2/2020", "schemas/2067-2/2020"}},
		{"cpl-sequence-unknown", []string{"MainAudioSequence", "MainAudoSequence"}},
		{"cpl-main-audio", []string{
			"<cc:MainAudioSequence>.*?</cc:MainAudioSequence>", "", "ns/2067-2/2020", "schemas/2067-2/2016",
		}},
		{"cpl-intrinsic-durations", []string{`^(.*?<IntrinsicDuration>)4000`, "${1}9000"}},
		{"cpl-element-missing", []string{
			"</ContentKind>", "$0<ContentVersionList><ContentVersion><LabelText>x</LabelText></ContentVersion></ContentVersionList>",
		}},
		{"cpl-element-missing", []string{"^.*?<EditRate>25 1</EditRate>", "$0<LocaleList/>"}},
		{"cpl-value", []string{"^.*?<EditRate>25 1</EditRate>", "$0<TotalRunningTime>3 min</TotalRunningTime>"}},
		{"cpl-value", []string{"10:00:00:00", "10:00:00"}},
	} {
		text := string(data)
		for change := range slices.Chunk(c.changes, 2) {
			text = regexp.MustCompile("(?s)"+change[0]).ReplaceAllString(text, change[1])
		}
		if r := checkText(t, text, validate.Options{}); !slices.Equal(errorCodes(r), []string{c.code}) {
			t.Errorf("%q: got %v, want %s", c.changes, r.Findings, c.code)
		}
		env, found := testkit.Env("read")
		_, err := cpl.Read(imf.NewSource("CPL.xml", []byte(text)), env)
		if err != nil || slices.Contains(found.Codes(), c.code) {
			t.Errorf("%q: reading gives %v and %v", c.changes, err, *found)
		}
	}
}

// These corpus files are sound, however odd: an interlaced picture's descriptor
// counts fields, an ISXD descriptor has twice its track's rate, a sequence is in a
// draft namespace, and an application is newer than the namespace of its sequences.
func TestOddCorpusCPLsPass(t *testing.T) {
	for name, warning := range map[string]string{
		"gic-2997-interlace.xml":            "cpl-descriptor-rate-disputed",
		"transkoder-24-isxd.xml":            "cpl-descriptor-rate-disputed",
		"gic-2398-2016-marker-subtitle.xml": "cpl-sequence-doubtful",
		"photon-24-cc-namespaces.xml":       "cpl-main-audio-disputed",
	} {
		r := checkPath(t, testkit.Corpus(t, "cpl", name), validate.Options{})
		if !r.Passed || !slices.Contains(testkit.Findings(r.Findings).Codes(), warning) {
			t.Errorf("%s: got %v", name, r.Findings)
		}
	}
}

func TestSignaturesAreNamedAsNotChecked(t *testing.T) {
	const says = "the signatures of 1 file"
	for _, name := range []string{"every-element.cpl.xml", "signed.pkl.xml", "signed.scm.xml"} {
		byPath := checkPath(t, filepath.Join("testdata", name), validate.Options{})
		bySource := checkText(t, readTestdata(t, name), validate.Options{})
		if !slices.Contains(byPath.NotChecked, says) || !slices.Contains(bySource.NotChecked, says) {
			t.Errorf("%s: got %q and %q", name, byPath.NotChecked, bySource.NotChecked)
		}
	}
	dir := t.TempDir()
	if err := os.CopyFS(dir, os.DirFS(testkit.Repo("samples", "package"))); err != nil {
		t.Fatal(err)
	}
	if r := checkPath(t, dir, validate.Options{}); strings.Contains(fmt.Sprint(r.NotChecked), "signature") {
		t.Errorf("an unsigned package gives %q", r.NotChecked)
	}
	save(t, dir, "PKL.xml", readTestdata(t, "signed.pkl.xml"))
	if r := checkPath(t, dir, validate.Options{}); !slices.Contains(r.NotChecked, says) {
		t.Errorf("a signed package gives %q", r.NotChecked)
	}
}

func TestOPLIsRecognised(t *testing.T) {
	const id = "urn:uuid:00000000-0000-4000-8000-00000000abcd"
	const opl = `<OutputProfileList xmlns="http://www.smpte-ra.org/schemas/2067-100/2014"><Id>` + id +
		`</Id><CompositionPlaylistId>` + id + `</CompositionPlaylistId></OutputProfileList>`
	byPath := checkPath(t, save(t, t.TempDir(), "OPL.xml", opl), validate.Options{})
	for _, r := range []*validate.Report{byPath, checkText(t, opl, validate.Options{})} {
		if !r.Passed || r.Kind != "opl" || !slices.Contains(r.NotChecked, "the macros of Output Profile Lists") {
			t.Errorf("got %+v", r)
		}
	}
}

func TestDeliveryOfOneFileFails(t *testing.T) {
	opt := validate.Options{Package: imp.CheckOptions{Delivery: true}}
	for _, r := range []*validate.Report{
		checkPath(t, testkit.Repo("samples", "chapters.xml"), opt),
		checkPath(t, testkit.Repo("samples", "package", "ASSETMAP.xml"), opt),
		checkText(t, readTestdata(t, "signed.pkl.xml"), opt),
	} {
		if r.Passed || !strings.Contains(fmt.Sprint(r.Findings), "name its folder") {
			t.Errorf("got %+v", r)
		}
	}
}
