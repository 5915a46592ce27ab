package s3

import (
	"crypto/sha1"
	"encoding/base64"
	"fmt"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/imf-tev/imf-tev/internal/testkit"
	"github.com/imf-tev/imf-tev/tests/internal/s3test"
)

const mostOfATrackFile = 512_000

func hashOf(content string) string {
	sum := sha1.Sum([]byte(content))
	return base64.StdEncoding.EncodeToString(sum[:])
}

// putLargePictures stores the sample pictures as "ov", with each made larger, and
// returns the size of that package.
func (u *user) putLargePictures(more int) (size int64) {
	files := u.files("samples/pictures")
	for name, content := range files {
		if filepath.Ext(name) == ".mxf" {
			files[name] = content + strings.Repeat("\x00", more)
			lists := strings.NewReplacer(
				hashOf(content), hashOf(files[name]),
				fmt.Sprint(">", len(content), "<"), fmt.Sprint(">", len(files[name]), "<"))
			files["PKL.xml"] = lists.Replace(files["PKL.xml"])
			files["ASSETMAP.xml"] = lists.Replace(files["ASSETMAP.xml"])
		}
	}
	pkl := u.files("samples/pictures")["PKL.xml"]
	files["ASSETMAP.xml"] = strings.ReplaceAll(files["ASSETMAP.xml"],
		fmt.Sprint(">", len(pkl), "<"), fmt.Sprint(">", len(files["PKL.xml"]), "<"))
	for _, content := range files {
		size += int64(len(content))
	}
	u.Replace("ov", files)
	return size
}

func (u *user) readsOnlyHeaders(line string) {
	u.t.Helper()
	out, _ := u.run(line)
	requests, _ := u.TakeRequests()
	most := s3test.MostOfATrackFile(requests)
	if most > mostOfATrackFile || len(requests) == 0 || strings.Contains(out, "imf-tev: ") {
		u.t.Errorf("%s: read %d bytes of one track file\n%s", line, most, out)
	}
}

func TestTrafficDoesNotGrowWithTheEssence(t *testing.T) {
	u := newUser(t)
	u.putLargePictures(3 * mib)
	for _, more := range []string{" --with @ov", " --force"} {
		u.succeeds("add @samples/package @samples/chapters.csv -o @title/vf" + more)
		requests, sent := u.TakeRequests()
		t.Logf("add%s: %d requests, %d bytes", more, len(requests), sent)
		if sent > 1_000_000 || len(requests) > 30 {
			t.Errorf("add%s: %d bytes in %d requests: %v", more, sent, len(requests), requests)
		}
	}
	u.readsOnlyHeaders("validate @ov --no-hashes")
	u.readsOnlyHeaders("info @title/vf --with @ov")
	u.readsOnlyHeaders("events @title/vf --track image --with @ov")
}

func TestHashingReadsEachByteOnce(t *testing.T) {
	u := newUser(t)
	size := u.putLargePictures(5 * mib)
	out := u.succeeds("validate @ov")
	_, sent := u.TakeRequests()
	if sent < size || sent > size+10_000 || !strings.HasPrefix(out, "Hashing will download 15.8 MB in 3 files") {
		t.Errorf("read %d bytes of %d\n%s", sent, size, out)
	}
}

func TestTimecodeOfALongMXF(t *testing.T) {
	ffmpeg := testkit.Tool(t, "ffmpeg")
	u := newUser(t)
	u.create("in/list", "")
	args := "-v error -f lavfi -i color=s=64x64:r=25:d=120 -c:v mpeg2video -g 1 -timecode 10:00:00:00 in/long.mxf"
	encode := exec.Command(ffmpeg, strings.Fields(args)...)
	encode.Dir = u.dir
	testkit.NoError(t, encode.Run())
	u.PutFolder("in", filepath.Join(u.dir, "in"))
	if out := u.succeeds("events @in/long.mxf"); !strings.Contains(out, "10:00:00:00") {
		t.Errorf("got %s", out)
	}
	u.TakeRequests()
	u.readsOnlyHeaders("events @in/long.mxf")
	u.readsOnlyHeaders("info @in/long.mxf")
}

func TestRealFilesAreReadByTheirHeaders(t *testing.T) {
	packages := testkit.Glob(t, "imp/*")
	u := newUser(t)
	for _, dir := range packages {
		prefix := "imp/" + filepath.Base(dir)
		u.PutFolder(prefix, dir)
		u.readsOnlyHeaders("validate --no-hashes @" + prefix)
		u.readsOnlyHeaders("info @" + prefix)
	}
}
