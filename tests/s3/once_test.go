package s3

import (
	"bytes"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/imf-tev/imf-tev/internal/testkit"
	"github.com/imf-tev/imf-tev/tests/internal/s3test"
)

func TestLargeEventsFileIsFetchedOnce(t *testing.T) {
	u := newUser(t)
	var list strings.Builder
	list.WriteString("Start Frame,Name,Comment\n")
	for i := range 1200 {
		fmt.Fprintf(&list, "%d,Note,%s\n", i, strings.Repeat("x", 10_000))
	}
	u.create("long.csv", list.String())
	u.succeeds("add samples/package long.csv -o vf")
	files := u.files("vf")
	u.Replace("vf", files)
	var size int64
	for _, content := range files {
		size = max(size, int64(len(content)))
	}
	if size < 11*mib {
		t.Fatalf("the track file has only %d bytes", size)
	}
	for _, line := range []string{"validate @vf", "events @vf -o a.xml"} {
		u.succeeds(line)
		requests, _ := u.TakeRequests()
		sent := s3test.MostOfATrackFile(requests)
		t.Logf("%s: %d bytes of %d in %d requests", line, sent, size, len(requests))
		if sent > size+size/20 || len(requests) > 40 {
			t.Errorf("%s: fetched %d bytes of %d in %d requests", line, sent, size, len(requests))
		}
	}
}

func TestSecondPassNeedsNoRequestAndLeavesNoFile(t *testing.T) {
	s := startServer(t)
	data := noise(12*mib + 123)
	s.Put("in/a", data)
	temp := t.TempDir()
	for _, hasTemp := range []bool{true, false} {
		dir := temp
		if !hasTemp {
			dir = filepath.Join(temp, "absent")
		}
		t.Setenv("TMPDIR", dir)
		t.Setenv("TMP", dir)
		c := newClient(t, t.Context())
		for pass := range 2 {
			got, err := fs.ReadFile(folder(t, c, "in"), "a")
			if err != nil || !bytes.Equal(got, data) {
				t.Fatalf("pass %d: got %d bytes, %v", pass, len(got), err)
			}
			requests, _ := s.TakeRequests()
			if hasTemp && pass == 1 && len(requests) > 0 {
				t.Errorf("the second pass made %d requests", len(requests))
			}
		}
		testkit.NoError(t, c.Close())
	}
	if left, _ := os.ReadDir(temp); len(left) > 0 {
		t.Errorf("left %v", left)
	}
}

// putListWithImages stores in/list.csv and the images that it names, and returns
// their size in all.
func (u *user) putListWithImages(images, sizeOfEach int) (size int64) {
	image := make([]byte, sizeOfEach)
	copy(image, testkit.Must(os.ReadFile(sample("stills/dusk.png"))))
	list := "Start Frame,Name,Image\n"
	for i := range images {
		list += fmt.Sprintf("%d,Note,stills/%d.png\n", i, i)
		u.Put(fmt.Sprintf("in/stills/%d.png", i), image)
	}
	u.Put("in/list.csv", []byte(list))
	return int64(len(list) + images*sizeOfEach)
}

func TestEachImageCostsOneRequest(t *testing.T) {
	const images = 40
	u := newUser(t)
	for _, sizeOfEach := range []int{20_000, 300_000} {
		size := u.putListWithImages(images, sizeOfEach)
		u.succeeds("add samples/package @in/list.csv -o vf --force --reproducible")
		requests, sent := u.TakeRequests()
		t.Logf("%d bytes of %d in %d requests", sent, size, len(requests))
		if len(requests) > images+10 || sent > size+20_000 {
			t.Errorf("fetched %d bytes of %d in %d requests", sent, size, len(requests))
		}
	}
}

func TestImagesAreReadWithNoRightToList(t *testing.T) {
	u := newUser(t)
	u.putListWithImages(20, 20_000)
	u.SetHook(denyListing)
	u.succeeds("wrap @in/list.csv --rate 25 -o a.mxf")
	requests, _ := u.TakeRequests()
	if len(requests) > 2*20+5 {
		t.Errorf("got %d requests", len(requests))
	}
}
