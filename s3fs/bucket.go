package s3fs

import (
	"errors"
	"io/fs"
	"net/http"
	"path"
	"sync"

	"github.com/aws/aws-sdk-go-v2/aws"
	"github.com/aws/aws-sdk-go-v2/service/s3"
)

// A bucket is an [fs.FS] whose folders are the prefixes that end in a slash. It
// asks about each name once, so that a job sees one version of each object.
type bucket struct {
	client *Client
	name   string

	mu       sync.Mutex
	listings map[string]listing // by folder; only whole ones
	entries  map[string]*entry  // what was looked up alone; nil if it is absent
}

// Remote implements [source.Remote].
func (b *bucket) Remote() {}

func (b *bucket) url(key string) string { return scheme + path.Join(b.name, key) }

// forget drops what is known of the bucket, after a write.
func (b *bucket) forget() {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.listings, b.entries = nil, nil
}

// Open reads the start of an object, so that one that is forbidden or archived
// fails here, as an unreadable file on disk does.
func (b *bucket) Open(name string) (fs.File, error) {
	e, err := b.stat("open", name)
	if err != nil {
		return nil, err
	}
	if e.isDir {
		return &openFolder{bucket: b, entry: e}, nil
	}
	f := &file{object: object{b, e}}
	if e.size > 0 {
		if _, err := f.readBlocks(make([]byte, 1), 0); err != nil {
			return nil, b.client.readFailed("open", b.url(name), err)
		}
	}
	return f, nil
}

func (b *bucket) Stat(name string) (fs.FileInfo, error) {
	e, err := b.stat("stat", name)
	if err != nil {
		return nil, err
	}
	return e, nil
}

func (b *bucket) stat(op, name string) (*entry, error) {
	if !fs.ValidPath(name) {
		return nil, &fs.PathError{Op: op, Path: name, Err: fs.ErrInvalid}
	}
	if err := b.client.Err(); err != nil {
		return nil, err
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	e, err := b.find(name)
	if err == nil && e == nil {
		err = errAbsent
	}
	if err != nil {
		return nil, b.client.readFailed(op, b.url(name), err)
	}
	return e, nil
}

// find returns nil for a name that is absent.
func (b *bucket) find(name string) (*entry, error) {
	if e, known := b.entries[name]; known {
		return e, nil
	}
	if siblings, known := b.listings[path.Dir(name)]; known && name != "." {
		return siblings[name], nil
	}
	if b.isUnderAbsentFolder(name) {
		return nil, nil
	}
	e, err := b.lookUp(name)
	if err != nil {
		return nil, err
	}
	if b.entries == nil {
		b.entries = map[string]*entry{}
	}
	b.entries[name] = e
	return e, nil
}

func (b *bucket) isUnderAbsentFolder(name string) bool {
	for dir := path.Dir(name); dir != "."; dir = path.Dir(dir) {
		if siblings, known := b.listings[path.Dir(dir)]; known {
			return siblings[dir] == nil
		}
	}
	return false
}

// lookUp asks first for what the name is likelier to be. An object is found even
// with no right to list the bucket.
func (b *bucket) lookUp(name string) (*entry, error) {
	if name == "." {
		_, err := b.list(name, 1)
		return folderEntry(name), err
	}
	if path.Ext(name) == "" {
		children, err := b.list(name, 1)
		if children != nil {
			return folderEntry(name), nil
		}
		if err != nil && !errors.Is(err, fs.ErrPermission) {
			return nil, err
		}
	}
	found, headErr := b.head(name)
	if found != nil && found.hidesFolder() {
		return found, nil
	}
	// The answer to HEAD has no body, so the listing also tells why it was refused.
	status := answerOf(headErr).status
	isRefusal := status >= http.StatusMultipleChoices && status < http.StatusInternalServerError
	if headErr != nil && !isRefusal {
		return nil, b.explain(headErr)
	}
	children, err := b.list(name, 1)
	switch {
	case found != nil && errors.Is(err, fs.ErrPermission):
		return found, nil
	case err != nil:
		return nil, err
	case children != nil:
		return folderEntry(name), nil
	case headErr != nil && status != http.StatusNotFound:
		return nil, b.explain(headErr)
	}
	return found, nil
}

func (b *bucket) head(key string) (*entry, error) {
	out, err := b.client.api.HeadObject(b.client.ctx, &s3.HeadObjectInput{Bucket: &b.name, Key: &key})
	if err != nil {
		return nil, err
	}
	return objectEntry(key, aws.ToInt64(out.ContentLength), out.ETag, out.LastModified), nil
}

func (b *bucket) ReadDir(name string) ([]fs.DirEntry, error) {
	if !fs.ValidPath(name) {
		return nil, &fs.PathError{Op: "readdir", Path: name, Err: fs.ErrInvalid}
	}
	if err := b.client.Err(); err != nil {
		return nil, err
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	children, err := b.list(name, everyPage)
	if err == nil && children == nil && name != "." {
		err = errAbsent
	}
	if err != nil {
		return nil, b.client.readFailed("readdir", b.url(name), err)
	}
	return children.sorted(), nil
}
