package s3

import (
	"bytes"
	"compress/gzip"
	"encoding/base64"
	"io"
	"maps"
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/imf-tev/imf-tev/internal/testkit"
	"github.com/imf-tev/imf-tev/tests/internal/s3test"
)

// Each line runs on disk without its @ signs, and then in the bucket. It starts
// with the status that both must have.
const workflows = `
0 add @samples/package @samples/chapters.csv --dry-run --reproducible
0 add @samples/package @samples/qc.csv -o @w/qc --reproducible
0 add @samples/package/CPL.xml samples/camera.mxf -o @w/camera/ --reproducible --json
0 add samples/package @samples/chapters.xml -o @w/mixed --reproducible
0 relate @w/qc --track events --related audio -o @w/related --reproducible
0 remove @w/qc --track events -o @w/plain --reproducible
0 conform @samples/recut --from @w/qc -o @w/recut --reproducible
0 sidecar @samples/package @samples/camera.mxf @samples/qc.csv --to json -o @w/sidecars --reproducible
0 mark @samples/package @samples/ad-breaks.json --label break -o @w/marked --reproducible
0 diff @samples/package @samples/recut -o @w/changes.csv --reproducible
0 events @w/recut --with @w/qc
0 events @w/qc --track image --with @samples/pictures/ASSETMAP.xml
0 events @samples/camera.mxf --at 00:01:05:00
0 events @w/qc -o @w/notes.csv --reproducible
0 info @w/sidecars --with samples/package
0 info @samples/camera.mxf --json
0 validate @w/qc @w/recut @samples/chapters.xml --with @samples/pictures --json
0 validate @samples/package --with @samples/pictures --no-hashes --junit -o @w/report.xml
1 validate @w/qc --delivery
0 view @w/qc -o @w/qc.html
0 convert @samples/camera.mxf -o @w/labels.json --reproducible
0 wrap @samples/ad-breaks.json --resource logo=@samples/stills/dusk.png -o @w/breaks.mxf --reproducible
0 wrap @samples/chapters.xml --resources @samples/stills -o @w/stills.mxf --reproducible
0 dump @w/breaks.mxf
0 unwrap @w/breaks.mxf -o @w/breaks
0 unwrap @w/breaks.mxf -o @w/breaks --force
0 info @w/breaks/manifest.xml
0 wrap @w/breaks/manifest.xml -o @w/again.mxf --reproducible
0 add @samples/package @samples/chapters.csv -o @w/mixed --force --reproducible
1 add @samples/package @samples/chapters.csv -o @w/qc
1 add @w/qc @samples/chapters.csv -o @w/qc --force
1 add @samples/package @samples/chapters.csv -o @samples/pictures --force
1 add @samples/package @samples/chapters.csv -o @w/notes.csv
1 events @w/qc -o @w/notes.csv
1 events @w/qc --json -o @w/qc
1 convert @samples/chapters.xml -o @samples/chapters.xml --force
1 convert @samples/chapters.xml -o @samples/package/CPL.xml --force
1 convert @samples/chapters.xml -o @w/qc/ASSETMAP.xml --force
1 convert @samples/chapters.xml --start 10:00:00:00 --strict -o @w/strict.json
0 convert @samples/chapters.xml --to csv -o @w/notes.csv --force
`

// asOnDisk removes what must differ: the bucket, the widths of columns, and the
// notice of a download.
func asOnDisk(output string) string {
	var words []string
	for line := range strings.Lines(strings.ReplaceAll(output, root, "")) {
		if !strings.HasPrefix(line, "Hashing will download") {
			words = append(words, strings.Fields(line)...)
		}
	}
	return strings.Join(words, " ")
}

var zippedBlock = regexp.MustCompile(`H4sI[A-Za-z0-9+/=]+`)

// unzipped opens the blocks of data in a page of view, which hold its paths.
func unzipped(t *testing.T, content string) string {
	return zippedBlock.ReplaceAllStringFunc(content, func(block string) string {
		r, err := gzip.NewReader(base64.NewDecoder(base64.StdEncoding, strings.NewReader(block)))
		testkit.NoError(t, err)
		data, err := io.ReadAll(r)
		testkit.NoError(t, err)
		return string(data)
	})
}

func TestWorkflowsGiveTheSameAsOnDisk(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("paths on disk are printed with backslashes")
	}
	u := newUser(t)
	for line := range strings.Lines(strings.TrimSpace(workflows)) {
		wantStatus, command := int(line[0]-'0'), strings.TrimSpace(line[1:])
		want, diskStatus := u.run(strings.ReplaceAll(command, "@", ""))
		if requests, _ := u.TakeRequests(); len(requests) > 0 {
			t.Errorf("%s: made requests on disk: %v", command, requests)
		}
		got, status := u.run(command)
		u.TakeRequests()
		if status != wantStatus || diskStatus != wantStatus || asOnDisk(got) != asOnDisk(want) {
			t.Errorf("%s\non disk, status %d:\n%s\nin S3, status %d:\n%s", command, diskStatus, want, status, got)
		}
	}
	for _, dir := range []string{"samples", "w"} {
		want, got := u.files(dir), u.Objects(dir)
		if names := slices.Sorted(maps.Keys(got)); !slices.Equal(names, slices.Sorted(maps.Keys(want))) {
			t.Errorf("in S3: %q\non disk: %q", names, slices.Sorted(maps.Keys(want)))
		}
		for name := range want {
			if strings.ReplaceAll(unzipped(t, got[name]), root, "") != unzipped(t, want[name]) {
				t.Errorf("%s/%s differs", dir, name)
			}
		}
	}
}

func TestCPLInASubfolderFindsItsPackage(t *testing.T) {
	u := newUser(t)
	for name, content := range u.files("samples/package") {
		if name == "CPL.xml" {
			name = "cpl/CPL.xml"
		}
		u.create("deep/"+name, strings.ReplaceAll(content, "<Path>CPL.xml", "<Path>cpl/CPL.xml"))
	}
	u.PutFolder("deep", filepath.Join(u.dir, "deep"))
	for _, line := range []string{"validate @deep/cpl/CPL.xml --json", "info @deep/cpl/CPL.xml --json"} {
		got, want := u.succeeds(line), u.succeeds(strings.ReplaceAll(line, "@", ""))
		if runtime.GOOS != "windows" && asOnDisk(got) != asOnDisk(want) {
			t.Errorf("on disk:\n%s\nin S3:\n%s", want, got)
		}
	}
}

func TestLocalJobReadsNoAWSSettings(t *testing.T) {
	u := newUser(t)
	u.env = append(u.env, "AWS_PROFILE=absent", "AWS_MAX_ATTEMPTS=many")
	u.succeeds("add samples/package samples/chapters.csv -o out")
	u.fails("info @samples/package", 1, "the AWS settings cannot be used")
	if requests, _ := u.TakeRequests(); len(requests) > 0 {
		t.Errorf("got %v", requests)
	}
}

func TestRefusals(t *testing.T) {
	u := newUser(t)
	u.fails("add @samples/package samples/chapters.csv --in-place", 2, "--in-place", "no rename")
	u.fails("add samples/package samples/chapters.csv --in-place --backup @old", 2, "a folder on disk")
	u.fails("info s3://dummy:"+s3test.Secret+"/x", 1, "name of a bucket")
	u.fails("info "+u.URL+"/a.mxf?X-Amz-Signature="+s3test.Secret, 1, "s3://bucket/prefix")
	u.fails("convert samples/chapters.xml -o @out/", 1, "this is a folder")
	if requests, _ := u.TakeRequests(); len(requests) > 0 {
		t.Errorf("got %v", requests)
	}
}

func TestErrorsNameTheObjectAndTheCause(t *testing.T) {
	u := newUser(t)
	u.env = append(u.env, "AWS_MAX_ATTEMPTS=1")
	u.fails("info @samples/absent", 1, "@samples/absent: no such object or prefix")
	u.fails("validate s3://absent/ov", 1, "s3://absent/ov: there is no bucket called absent")
	u.fails("add samples/package samples/chapters.csv -o s3://absent/vf", 1, "s3://absent/vf: there is no bucket")

	moved := func(w http.ResponseWriter, _ *http.Request, _ http.Handler) {
		w.Header().Set("X-Amz-Bucket-Region", "eu-west-2")
		s3test.Fail(w, http.StatusMovedPermanently, "PermanentRedirect")
	}
	for want, hook := range map[string]s3test.Hook{
		"the bucket is in region eu-west-2, not us-east-1; set AWS_REGION=eu-west-2": moved,

		"access denied":                 failAll(http.StatusForbidden, "AccessDenied"),
		"the store does not accept the": failAll(http.StatusForbidden, "SignatureDoesNotMatch"),
		"the credentials have expired":  failAll(http.StatusBadRequest, "ExpiredToken"),
		"the store is too busy":         failAll(http.StatusServiceUnavailable, "SlowDown"),
		"the connection to the store":   hangUp,
	} {
		u.SetHook(hook)
		u.fails("events @samples/package", 1, "@samples/package: "+want)
	}
}

func TestCredentialsThatCannotBeHad(t *testing.T) {
	u := newUser(t)
	u.env = []string{"AWS_ACCESS_KEY_ID=", "AWS_SECRET_ACCESS_KEY="}
	u.fails("validate @samples/package", 1, "@samples/package: no AWS credentials were found")

	u.create("config", "[profile talkative]\ncredential_process = echo "+s3test.Secret+"\n")
	u.env = append(u.env, "AWS_CONFIG_FILE=config", "AWS_PROFILE=talkative")
	u.fails("info @samples/package", 1, "credential_process gave no AWS credentials")

	u.env = append(u.env, "AWS_PROFILE=absent")
	u.fails("info @samples/package", 1, `no AWS profile called "absent"`)
	if requests, _ := u.TakeRequests(); len(requests) > 0 {
		t.Errorf("got %v", requests)
	}
}

func TestProfileGivesKeysAndRegion(t *testing.T) {
	u := newUser(t)
	u.create("config", "[profile studio]\nregion = eu-west-2\n"+
		"aws_access_key_id = studio\naws_secret_access_key = dummy\n")
	u.env = []string{
		"AWS_ACCESS_KEY_ID=", "AWS_SECRET_ACCESS_KEY=", "AWS_REGION=",
		"AWS_CONFIG_FILE=config", "AWS_PROFILE=studio",
	}
	u.SetHook(func(w http.ResponseWriter, r *http.Request, store http.Handler) {
		signature := r.Header.Get("Authorization")
		if !strings.Contains(signature, "=studio/") || !strings.Contains(signature, "/eu-west-2/") {
			t.Errorf("signed as %s", signature)
		}
		store.ServeHTTP(w, r)
	})
	u.succeeds("info @samples/package")
}

// failPicture fails the reads of one picture file.
func failPicture(status int, code string) s3test.Hook {
	return func(w http.ResponseWriter, r *http.Request, store http.Handler) {
		if isObjectRead(r) && strings.HasSuffix(r.URL.Path, "feature.mxf") {
			s3test.Fail(w, status, code)
			return
		}
		store.ServeHTTP(w, r)
	}
}

func TestArchivedPictureStopsOnlyWhatReadsIt(t *testing.T) {
	u := newUser(t)
	u.SetHook(failPicture(http.StatusForbidden, "InvalidObjectState"))
	u.succeeds("add @samples/package @samples/chapters.csv --with @samples/pictures -o @vf")
	u.fails("validate @samples/pictures", 1, "@samples/pictures/feature.mxf", "the object is archived")
}

func TestFailedRequestNeverGivesAVerdict(t *testing.T) {
	u := newUser(t)
	u.env = append(u.env, "AWS_MAX_ATTEMPTS=1")
	u.SetHook(failPicture(http.StatusInternalServerError, "InternalError"))
	out, status := u.run("validate @samples/pictures --no-hashes")
	want := "imf-tev: " + root + "samples/pictures/feature.mxf: " +
		"the store failed the request (status 500, InternalError)\n"
	if status != 1 || out != want {
		t.Errorf("got status %d\n%s", status, out)
	}
}

func TestInterruptRemovesWhatWasWritten(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("it sends a signal")
	}
	u := newUser(t)
	u.create("large.bin", string(noise(17*mib)))
	arrived := make(chan struct{})
	announce := sync.OnceFunc(func() { close(arrived) })
	u.SetHook(func(w http.ResponseWriter, r *http.Request, store http.Handler) {
		store.ServeHTTP(w, r)
		if r.URL.Query().Has("partNumber") {
			announce()
			<-r.Context().Done()
		}
	})
	var out bytes.Buffer
	cmd := u.command("sidecar @samples/package large.bin --as-is -o @vf")
	cmd.Stderr = &out
	testkit.NoError(t, cmd.Start())
	ended := make(chan error, 1)
	go func() { ended <- cmd.Wait() }()
	select {
	case <-arrived:
	case err := <-ended:
		t.Fatalf("%v\n%s", err, &out)
	}
	testkit.NoError(t, cmd.Process.Signal(os.Interrupt))
	<-ended
	if !strings.Contains(out.String(), "interrupted") || len(u.Objects("vf")) > 0 || openUploads(t, u.Server) > 0 {
		t.Errorf("left %d objects and %d uploads\n%s", len(u.Objects("vf")), openUploads(t, u.Server), &out)
	}
}
