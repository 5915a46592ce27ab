package format_test

import (
	"bytes"
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/imf-tev/imf-tev/format"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/testkit"
	"github.com/imf-tev/imf-tev/simplescheme"
	"github.com/imf-tev/imf-tev/simplescheme/markers"
	"github.com/imf-tev/imf-tev/trackfile"
)

func wrap(t *testing.T, src imf.Source, opt format.WrapOptions) (imf.Source, error) {
	p, err := format.Prepare(t.Context(), src, opt, imf.Env{})
	if err != nil {
		return imf.Source{}, err
	}
	defer p.Close()
	var out bytes.Buffer
	_, err = trackfile.Wrap(t.Context(), &out, p.Content, trackfile.WrapOptions{}, imf.Env{})
	return imf.NewSource("wrapped", out.Bytes()), err
}

var nearMiss = imf.NewSource("near",
	[]byte(`{"id":"urn:example:a","editRate":"25/1","events":[{"id":"a","startCount":5}]}`))

func TestPrepare(t *testing.T) {
	house := trackfile.Descriptor{Schemes: []string{"urn:example:house"}}
	composition := format.Options{Timeline: timeline, Dir: testkit.Repo("samples")}
	fifty := format.Options{Rate: imf.Rate{Num: 50, Den: 1}}
	wrapped, err := wrap(t, sample(t, "chapters.csv"), format.WrapOptions{Options: composition})
	if err != nil {
		t.Fatal(err)
	}
	for name, c := range map[string]struct {
		src       imf.Source
		opt       format.WrapOptions
		holds     string // "" if the bytes must be unchanged
		scheme    string
		rate      int64
		resources int
	}{
		"as it is":   {sample(t, "chapters.xml"), format.WrapOptions{Mend: true}, "", markers.URI, 25, 0},
		"other form": {sample(t, "chapters.xml"), format.WrapOptions{To: "json"}, `"4250"`, markers.URI, 25, 0},
		"other rate": {
			sample(t, "chapters.xml"), format.WrapOptions{Options: fifty, Mend: true}, ">8500<", markers.URI, 50, 0,
		},
		"mended": {nearMiss, format.WrapOptions{Mend: true}, `"25 1"`, simplescheme.URI, 25, 0},
		"converted": {
			sample(t, "chapters.csv"), format.WrapOptions{Options: composition}, ">4250<", markers.URI, 25, 3,
		},
		"own scheme": {
			sample(t, "chapters.csv"), format.WrapOptions{Options: fifty, Descriptor: house}, "",
			"urn:example:house", 50, 0,
		},
		"CPL's rate": {
			imf.NewSource("y", []byte("a: 1\n")), format.WrapOptions{Options: composition, Descriptor: house}, "",
			"urn:example:house", 25, 0,
		},
		"wrapped again":  {wrapped, format.WrapOptions{}, ">4250<", markers.URI, 25, 3},
		"again, as JSON": {wrapped, format.WrapOptions{To: "json", Options: fifty}, `"8500"`, markers.URI, 50, 3},
	} {
		t.Run(name, func(t *testing.T) {
			file, err := wrap(t, c.src, c.opt)
			if err != nil {
				t.Fatal(err)
			}
			r, err := trackfile.NewReader(file, imf.Env{})
			if err != nil {
				t.Fatal(err)
			}
			got, _ := io.ReadAll(r.Document().Reader())
			input, _ := io.ReadAll(c.src.Reader())
			if c.holds == "" && !bytes.Equal(got, input) || !bytes.Contains(got, []byte(c.holds)) {
				t.Errorf("stored:\n%s", got)
			}
			d := r.Descriptor
			if d.Schemes[0] != c.scheme || d.EditRate.Num != c.rate || d.Duration != c.rate*86400 ||
				len(r.Resources) != c.resources {
				t.Errorf("got %+v with %d resources", d, len(r.Resources))
			}
		})
	}
}

func TestPrepareChangesNothingUnasked(t *testing.T) {
	if _, err := wrap(t, nearMiss, format.WrapOptions{}); !errors.Is(err, trackfile.ErrMendable) {
		t.Errorf("a near miss: %v", err)
	}
	_, err := wrap(t, sample(t, "chapters.xml"),
		format.WrapOptions{Options: format.Options{Rate: imf.Rate{Num: 24, Den: 1}}})
	if err == nil || !strings.Contains(err.Error(), "24/1") {
		t.Errorf("a rate that the document contradicts: %v", err)
	}
}

func TestPrepareDoesNotDropAnOffset(t *testing.T) {
	_, err := wrap(t, testkit.Source(t, testkit.Corpus(t, "track-files/upstream/test_6.mxf")), format.WrapOptions{})
	if err == nil || !strings.Contains(err.Error(), "moves the events by 1 s") {
		t.Errorf("got %v", err)
	}
}
