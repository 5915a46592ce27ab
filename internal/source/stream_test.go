package source

import (
	"archive/zip"
	"bytes"
	"errors"
	"io"
	"math/rand/v2"
	"path/filepath"
	"testing"
)

type countingReader struct {
	data io.ReaderAt
	read int
}

func (c *countingReader) ReadAt(p []byte, offset int64) (int, error) {
	c.read += len(p)
	return c.data.ReadAt(p, offset)
}

// zipped returns size random bytes, and a zip that stores them as "a".
func zipped(size int) (data, archive []byte) {
	data = make([]byte, size)
	rand.NewChaCha8([32]byte{}).Read(data)
	var buf bytes.Buffer
	z := zip.NewWriter(&buf)
	w, _ := z.CreateHeader(&zip.FileHeader{Name: "a"})
	w.Write(data)
	z.Close()
	return data, buf.Bytes()
}

func openZipped(t *testing.T, archive []byte) (*File, *countingReader) {
	counter := &countingReader{data: bytes.NewReader(archive)}
	z, err := zip.NewReader(counter, int64(len(archive)))
	if err != nil {
		t.Fatal(err)
	}
	f, err := OpenFS(z, "a", "a")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { f.Close() })
	return f, counter
}

func TestStreamReadsInAnyOrder(t *testing.T) {
	data, archive := zipped(3*spoolMemory + 123)
	for _, hasTemp := range []bool{true, false} {
		if !hasTemp {
			t.Setenv("TMPDIR", filepath.Join(t.TempDir(), "absent"))
		}
		f, counter := openZipped(t, archive)
		random := rand.New(rand.NewPCG(1, 2))
		for range 400 {
			offset, got := random.IntN(len(data)), make([]byte, random.IntN(3*blockSize))
			want := data[offset:min(offset+len(got), len(data))]
			n, err := f.Data.ReadAt(got, int64(offset))
			if !bytes.Equal(got[:n], want) || (err == io.EOF) != (n < len(got)) {
				t.Fatalf("at %d: %d of %d bytes, %v", offset, n, len(want), err)
			}
		}
		if hasTemp && counter.read > (maxRewinds+1)*len(archive) {
			t.Errorf("read the file %d times over", counter.read/len(archive))
		}
	}
}

func TestStreamReportsABadChecksum(t *testing.T) {
	_, archive := zipped(2 * blockSize)
	archive[1000]++
	f, _ := openZipped(t, archive)
	if _, err := io.ReadFull(f.Reader(), make([]byte, f.Size)); !errors.Is(err, zip.ErrChecksum) {
		t.Errorf("got %v", err)
	}
}
