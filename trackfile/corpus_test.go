package trackfile

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"math/big"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/beevik/etree"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/mxf"
	"github.com/imf-tev/imf-tev/internal/testkit"
	"github.com/imf-tev/imf-tev/internal/xmldoc"
)

// facts states what a Reader gives as the lines of an .expected.txt file.
func facts(r *Reader) []string {
	d := r.Descriptor
	payload := func(data string) string {
		return fmt.Sprintf("size=%d sha256=%x", len(data), sha256.Sum256([]byte(data)))
	}
	lines := []string{
		"track_file_id: " + r.ID.Bare(),
		"file.track.3001.edit_rate: " + d.EditRate.String(),
		fmt.Sprint("file.track.3001.duration: ", d.Duration),
		"descriptor.mime_type: " + d.MIMEType,
		"descriptor.character_encoding: " + d.Encoding,
		"descriptor.event_scheme_uris: " + strings.Join(d.Schemes, " "),
		fmt.Sprint("ancillary.count: ", len(r.Resources)),
		"payload.0: " + payload(readDocument(r)),
	}
	for i, res := range r.Resources {
		lines = append(lines, fmt.Sprintf("ancillary.%d.id: %s", i, res.ID),
			fmt.Sprintf("ancillary.%d.mime_type: %s", i, res.MIMEType),
			fmt.Sprintf("payload.%d: %s", i+1, payload(readResource(res))))
	}
	return lines
}

func TestCorpusReadsAsExpected(t *testing.T) {
	storage := regexp.MustCompile(`stream=\d+ key=\S+ value_offset=\d+ | input=.*`)
	for _, path := range testkit.Glob(t, "track-files/*/*.mxf") {
		t.Run(filepath.Base(path), func(t *testing.T) {
			expected := string(testkit.Must(os.ReadFile(strings.TrimSuffix(path, "mxf") + "expected.txt")))
			r, err := OpenReader(path, imf.Env{})
			if !strings.Contains(expected, "descriptor.class: "+descriptorClass) {
				if !errors.Is(err, ErrNotTimedEvents) ||
					strings.Contains(err.Error(), "Timed Text") != strings.Contains(path, "timed-text") {
					t.Errorf("got %v", err)
				}
				return
			} else if err != nil {
				t.Fatal(err)
			}
			defer r.Close()
			lines := strings.Split(storage.ReplaceAllString(expected, ""), "\n")
			for _, fact := range facts(r.Reader) {
				if !slices.Contains(lines, fact) {
					t.Errorf("not expected: %s", fact)
				}
			}
			shifted := strings.Contains(expected, "Filler=25")
			if shifted != (r.Offset != nil) || shifted && r.Offset.Cmp(big.NewRat(1, 1)) != 0 {
				t.Errorf("the offset is %v", r.Offset)
			}
		})
	}
}

func TestCorpusFindings(t *testing.T) {
	for pattern, want := range map[string]string{
		"imf-*/*.mxf":             "",
		"upstream/imf_test_1.mxf": "track-package-uid track-resource-mime",
		"upstream/test_2.mxf":     "track-index-place track-package-uid track-primary-package track-timecode",
		"upstream/test_6.mxf":     "track-index-place track-offset track-operational-pattern track-package-uid track-primary-package track-timecode track-timing",
		"timed-text/*.mxf":        "track-not-timed-events",
	} {
		for _, path := range testkit.Glob(t, "track-files/"+pattern) {
			if found := check(t, testkit.Source(t, path)); strings.Join(found.Codes(), " ") != want {
				t.Errorf("%s: got %v, want %q", path, found, want)
			}
		}
	}
}

// xmlTree gives names and values in order, whatever the prefixes and indents.
func xmlTree(el *etree.Element) string {
	s := fmt.Sprintf("{%s}%s=%s\n", el.NamespaceURI(), el.Tag, strings.TrimSpace(el.Text()))
	for _, child := range el.ChildElements() {
		s += xmlTree(child)
	}
	return s + "/\n"
}

// structure states all of a file but its ids, dates, product and header size.
func structure(src imf.Source) (lines []string) {
	r := testkit.Must(mxf.NewReader(src, imf.Env{}))
	ids := map[string]int{}
	own := regexp.MustCompile(`^(Application|Toolkit|File(Last)?Modif|Creation|PackageLastModified|GenerationID)`)
	var walk func(*mxf.Set)
	walk = func(s *mxf.Set) {
		var properties []string
		for p, v := range s.All() {
			value := fmt.Sprintf("%x", v.Bytes())
			switch kind := p.Type.Kind; {
			case own.MatchString(p.Symbol) || p.Type.HoldsSets():
				value = fmt.Sprint(len(v.Sets()))
			case p.Symbol == "InstanceID" || p.Symbol == "PrimaryPackage" || kind == mxf.KindUMID:
				if ids[value] == 0 {
					ids[value] = len(ids) + 1
				}
				value = fmt.Sprint(value[:len(value)-32], " id ", ids[value])
			}
			properties = append(properties, fmt.Sprint(s.Class.Key, " ", p.Symbol, " ", value))
		}
		slices.Sort(properties)
		lines = append(lines, properties...)
		for _, v := range s.All() {
			for _, child := range v.Sets() {
				walk(child)
			}
		}
	}
	walk(r.Preface)
	lines = append(lines, fmt.Sprint(len(r.Sets), " sets"))

	partitions := testkit.Must(r.Partitions())
	rip, _ := r.RIP()
	body := func(offset int64) int64 { return max(offset-partitions[1].Offset, -1) }
	for i, p := range partitions {
		for s, err := range r.IndexSegments(p) {
			testkit.Must(0, err)
			s.InstanceID, s.Offset = imf.ID{}, 0
			lines = append(lines, fmt.Sprintf("%+v", s))
		}
		for packet := range r.Packets(p) {
			if i > 0 || packet.Key.IsFill() {
				lines = append(lines, fmt.Sprint(packet.Key, packet.ValueOffset-packet.Offset, packet.Length))
			}
		}
		k := p.PartitionPack
		k.ThisPartition, k.PreviousPartition, k.FooterPartition = body(k.ThisPartition), body(k.PreviousPartition),
			body(k.FooterPartition)
		if i == 0 {
			k.HeaderByteCount -= p.End
		}
		lines = append(lines, fmt.Sprintf("%+v, in the RIP as %d at %d", k, rip[i].BodySID, body(rip[i].Offset)))
	}
	return lines
}

func wrapManifest(t *testing.T, path string) (imf.Source, Result) {
	t.Helper()
	m, err := ReadManifest(testkit.Source(t, path), filepath.Dir(path), imf.Env{})
	if err != nil {
		t.Fatal(err)
	}
	defer m.Close()
	return wrap(t, m.Content, WrapOptions{}, imf.Env{})
}

func TestSameAsBMX(t *testing.T) {
	for _, path := range testkit.Glob(t, "track-files/imf-*/*.mxf") {
		ours, _ := wrapManifest(t, filepath.Join(filepath.Dir(path), "manifest.xml"))
		got, want := structure(ours), structure(testkit.Source(t, path))
		if len(got) != len(want) {
			t.Fatalf("%s: %d facts, want %d", path, len(got), len(want))
		}
		for i := range want {
			if got[i] != want[i] {
				t.Errorf("%s:\n got %s\nwant %s", path, got[i], want[i])
			}
		}
	}
}

func TestDescriptorAsRegXML(t *testing.T) {
	dir := testkit.Corpus(t, "track-files", "imf-json-23976")
	want := xmlTree(testkit.Must(xmldoc.Parse(testkit.Source(t,
		filepath.Join(dir, "imf_json_23976.descriptor.regxml.xml")), imf.Env{})).Root)
	r := testkit.Must(NewReader(testkit.Source(t, filepath.Join(dir, "imf_json_23976.mxf")), imf.Env{}))
	if got := xmlTree(testkit.Must(r.RegXML())); got != want {
		t.Errorf("read\n%s\nwant\n%s", got, want)
	}
	_, result := wrapManifest(t, filepath.Join(dir, "manifest.xml"))
	id := regexp.MustCompile(`urn:uuid:.*`)
	if got := xmlTree(testkit.Must(result.RegXML())); id.ReplaceAllString(got, "") != id.ReplaceAllString(want, "") {
		t.Errorf("wrote\n%s\nwant\n%s", got, want)
	}
}

func TestMediaInfo(t *testing.T) {
	tool, path := testkit.Tool(t, "mediainfo"), filepath.Join(t.TempDir(), "a.mxf")
	out, _ := wrap(t, content("a.xml", xmlDocument, memoryResource("still", "", pngBytes)), WrapOptions{}, imf.Env{})
	testkit.NoError(t, os.WriteFile(path, testkit.Must(io.ReadAll(out.Reader())), 0o666))
	got := testkit.Must(exec.Command(tool,
		"--Inform=General;%Format%|%Format_Version%|%Format_Profile%|%Format_Settings%|%Encoded_Application_Name%",
		path).Output())
	if want := "MXF|1.3|OP-1a|Closed / Complete|imf-tev"; strings.TrimSpace(string(got)) != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
