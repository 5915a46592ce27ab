package cpl

import (
	"bytes"
	"errors"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/testkit"
)

// exceptions are the real CPLs that take no track, by folder, with the reason.
var exceptions = map[string]string{
	"imferno-sidecar": "Segment 1 plays nothing", // its SequenceList is empty
}

var renewed = regexp.MustCompile(`^\s*<(\w+:)?(Id|IssueDate|Creator)\b`)

func TestEveryRealCPL(t *testing.T) {
	for _, path := range slices.Concat(testkit.Glob(t, "cpl/*.xml"), testkit.Glob(t, "imp/*/CPL*.xml")) {
		folder := filepath.Base(filepath.Dir(path))
		t.Run(folder+"/"+filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			env, _ := testkit.Env(path)
			p, err := Read(testkit.Source(t, path), env)
			testkit.NoError(t, err)
			original := p.Clone()
			track, err := p.Add(whole("a", p.EditRate), AddOptions{}, env)
			if reason, ok := exceptions[folder]; ok {
				refused(t, err, reason)
				return
			}
			testkit.NoError(t, err)
			var at int64
			for i, r := range track.Resources {
				if r.Segment != i || r.EntryPoint != at || r.Duration.Cmp(p.Segments[i].Duration) != 0 {
					t.Errorf("the track is %s", layout(track))
				}
				at += r.SourceDuration
			}
			if at != original.Duration || (track.Sequence == Media) != (p.picture() != nil) {
				t.Errorf("the track is %s, in %d frames", layout(track), original.Duration)
			}
			generic := add(t, p, whole("b", imf.Rate{Num: 997, Den: 1}), AddOptions{})

			q := p.Clone()
			testkit.NoError(t, q.Renew(env))
			schemaValid(t, q.Bytes())
			onlyAdditions(t, original.Bytes(), q.Bytes())
			before, after := codes(check(t, original.Bytes())), codes(check(t, q.Bytes()))
			if !slices.Equal(before, after) {
				t.Errorf("the findings were %v and are %v", before, after)
			}
			if q.picture() != nil {
				cut := original.Clone()
				_, err := cut.Conform(q, ConformOptions{}, env)
				testkit.NoError(t, err)
				if layout(cut.track(track.ID)) != layout(track) {
					t.Errorf("conformed to the same cut, the track is %s", layout(cut.track(track.ID)))
				}
				schemaValid(t, cut.Bytes())
			}

			testkit.NoError(t, p.Remove(track.ID, env))
			testkit.NoError(t, p.Remove(generic.ID, env))
			if !bytes.Equal(p.Bytes(), original.Bytes()) {
				t.Error("Remove does not give back the original bytes")
			}
		})
	}
}

func codes(found testkit.Findings) (all []string) {
	for _, f := range found {
		all = append(all, f.Code)
	}
	return all
}

// onlyAdditions requires every line, with its line end, to be there still and in
// order, but for the renewed fields.
func onlyAdditions(t *testing.T, before, after []byte) {
	t.Helper()
	rest, changed := strings.SplitAfter(string(after), "\n"), 0
	for line := range strings.Lines(string(before)) {
		if i := slices.Index(rest, line); i >= 0 {
			rest = rest[i+1:]
			continue
		}
		changed++
		if changed > 3 || !renewed.MatchString(line) {
			t.Fatalf("the line %q is gone", line)
		}
	}
}

func TestRealLengths(t *testing.T) {
	for name, want := range map[string]int64{
		"cinecert-30-vtfp-1.xml": 939759, // as its comment says
		"cinecert-30-vtfp-4.xml": 463733 + 463732 + 3125 + 2*3125 + 2919,
		// Its first Resource has no SourceDuration, though its eyes have.
		"cinecert-30-vtfp-5.xml": 927465 + 463732 + 3125 + 2*3125 + 2919,
	} {
		p, err := Read(testkit.Source(t, testkit.Corpus(t, "cpl", name)), imf.Env{})
		testkit.NoError(t, err)
		if p.Duration != want {
			t.Errorf("%s lasts %d, want %d", name, p.Duration, want)
		}
	}
}

func TestCompletePackagesHaveNoErrors(t *testing.T) {
	for _, folder := range []string{
		"transkoder-2398-crlf", "amberfin-24-prefixed", "imftool-three-cpls", "imftool-50-supplemental-sadm",
		"resolve-2398-supplemental-isxd", "clipster-5994df-markers",
	} {
		for _, path := range testkit.Glob(t, "imp/"+folder+"/CPL*.xml") {
			env, found := testkit.Env("")
			testkit.NoError(t, Check(testkit.Source(t, path), env))
			if len(*found) > 0 {
				t.Errorf("%s: %v", folder, *found)
			}
		}
	}
}

func TestRealCPLWithoutDescriptors(t *testing.T) {
	env, found := testkit.Env("")
	p, err := Read(testkit.Source(t, testkit.Corpus(t, "imp", "clipster-50-multisegment", "CPL.xml")), env)
	testkit.NoError(t, err)
	_, err = p.Add(whole("a", p.EditRate), AddOptions{}, env)
	testkit.NoError(t, err)
	if !found.Has(rule.CPLOlderTracks) || len(p.tree.descriptors) != 1 {
		t.Errorf("notes: %v", *found)
	}
}

func TestDCinemaIsRefusedByName(t *testing.T) {
	_, err := Read(testkit.Source(t, testkit.Corpus(t, "signed-dcp", "CPL-signed.xml")), imf.Env{})
	refused(t, err, "D-Cinema")
	if !errors.Is(err, ErrDCinema) || !errors.Is(err, ErrNotCPL) {
		t.Errorf("%v does not wrap the sentinels", err)
	}
}
