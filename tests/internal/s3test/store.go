package s3test

import (
	"bytes"
	"io"
	"io/fs"
	"net/http"
	"os"
	"path"
	"path/filepath"
	"strings"
	"sync"
	"time"

	"github.com/johannesboyne/gofakes3"
	"github.com/johannesboyne/gofakes3/backend/s3mem"
)

// A Store is the content of the bucket, which a test can reach without a request.
// Its methods panic, since they fail only if the test is wrong.
type Store struct{ backend *backend }

func newStore() *Store {
	b := &backend{Backend: s3mem.New(s3mem.WithTimeSource(clock()))}
	check(b.CreateBucket(Bucket))
	return &Store{b}
}

// clock stands still, since gofakes3 reads it once for listings and once for HEAD.
func clock() gofakes3.TimeSource {
	return gofakes3.FixedTimeSource(time.Date(2026, 1, 2, 3, 4, 5, 0, time.UTC))
}

func check(err error) {
	if err != nil {
		panic(err)
	}
}

// Put stores an object.
func (s *Store) Put(key string, data []byte) {
	meta := map[string]string{"Last-Modified": clock().Now().Format(http.TimeFormat)}
	_, err := s.backend.PutObject(Bucket, key, meta, bytes.NewReader(data), int64(len(data)), nil)
	check(err)
}

// largeFile is the size from which PutFolder leaves a file's bytes on disk.
const largeFile = 1 << 20

// PutFolder stores the files of a folder under a prefix. Large ones are served from
// where they are, and must not be replaced.
func (s *Store) PutFolder(prefix, dir string) {
	check(fs.WalkDir(os.DirFS(dir), ".", func(name string, e fs.DirEntry, err error) error {
		if err != nil || e.IsDir() {
			return err
		}
		key := path.Join(prefix, name)
		file := filepath.Join(dir, name)
		info, err := e.Info()
		if err != nil {
			return err
		}
		if info.Size() >= largeFile {
			s.backend.onDisk.Store(key, diskFile{file, info.Size()})
			s.Put(key, []byte(file)) // a placeholder, which gives the object its ETag
			return nil
		}
		data, err := os.ReadFile(file)
		s.Put(key, data)
		return err
	}))
}

// Objects returns the objects under a prefix, by the rest of their keys.
func (s *Store) Objects(prefix string) map[string]string {
	list, err := s.backend.ListBucket(Bucket, nil, gofakes3.ListBucketPage{})
	check(err)
	objects := map[string]string{}
	for _, c := range list.Contents {
		name, ok := strings.CutPrefix(c.Key, prefix+"/")
		if !ok {
			continue
		}
		o, err := s.backend.GetObject(Bucket, c.Key, nil)
		check(err)
		data, err := io.ReadAll(o.Contents)
		check(err)
		o.Contents.Close()
		objects[name] = string(data)
	}
	return objects
}

// Replace makes these the only objects under a prefix.
func (s *Store) Replace(prefix string, objects map[string]string) {
	for name := range s.Objects(prefix) {
		_, err := s.backend.DeleteObject(Bucket, path.Join(prefix, name))
		check(err)
	}
	for name, content := range objects {
		s.Put(path.Join(prefix, name), []byte(content))
	}
}

// etag returns "" for a key that is absent.
func (s *Store) etag(key string) string {
	o, err := s.backend.HeadObject(Bucket, key)
	if err != nil {
		return ""
	}
	return gofakes3.FormatETag(o.Hash)
}

// A backend is gofakes3's memory, in which some objects stand for files on disk.
type backend struct {
	gofakes3.Backend
	onDisk sync.Map // of diskFile by key
}

type diskFile struct {
	path string
	size int64
}

func (b *backend) file(key string) (diskFile, bool) {
	value, _ := b.onDisk.Load(key)
	f, ok := value.(diskFile)
	return f, ok
}

func (b *backend) ListBucket(
	name string, prefix *gofakes3.Prefix, page gofakes3.ListBucketPage,
) (*gofakes3.ObjectList, error) {
	list, err := b.Backend.ListBucket(name, prefix, page)
	if err != nil {
		return nil, err
	}
	for _, c := range list.Contents {
		if f, ok := b.file(c.Key); ok {
			c.Size = f.size
		}
	}
	return list, nil
}

func (b *backend) HeadObject(bucket, key string) (*gofakes3.Object, error) {
	o, err := b.Backend.HeadObject(bucket, key)
	if f, ok := b.file(key); ok && err == nil {
		o.Size = f.size
	}
	return o, err
}

func (b *backend) GetObject(bucket, key string, wanted *gofakes3.ObjectRangeRequest) (*gofakes3.Object, error) {
	f, ok := b.file(key)
	if !ok {
		return b.Backend.GetObject(bucket, key, wanted)
	}
	o, err := b.HeadObject(bucket, key)
	if err != nil {
		return nil, err
	}
	o.Range, err = wanted.Range(f.size)
	if err != nil {
		return nil, err
	}
	part := gofakes3.ObjectRange{Length: f.size}
	if o.Range != nil {
		part = *o.Range
	}
	file, err := os.Open(f.path)
	if err != nil {
		return nil, err
	}
	o.Contents = struct {
		io.Reader
		io.Closer
	}{io.NewSectionReader(file, part.Start, part.Length), file}
	return o, nil
}
