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

const (
	// After so many names of one folder have been looked up singly, the folder is
	// listed, which answers for a thousand names a request.
	lookUpsBeforeListing = 4

	// pagesForLookUps is where that listing is given up, as the folder may be huge.
	pagesForLookUps = 10
)

// A bucket is an [fs.FS] whose folders are the prefixes that end in a slash. It
// asks about each name once, so that a job sees one version of each object.
type bucket struct {
	client *Client
	name   string

	mu       sync.Mutex
	listings map[string]listing // by folder; only whole ones
	entries  map[string]*entry  // what was looked up alone; nil if it is absent
	lookUps  map[string]int     // how many of those each folder has had
}

func newBucket(c *Client, name string) *bucket {
	return &bucket{
		client:   c,
		name:     name,
		listings: map[string]listing{},
		entries:  map[string]*entry{},
		lookUps:  map[string]int{},
	}
}

// Remote implements [source.Remote].
func (b *bucket) Remote() {}

func (b *bucket) url(key string) string { return scheme + path.Join(b.name, key) }

// forget drops what is known of the bucket, after a write.
func (b *bucket) forget() {
	b.mu.Lock()
	defer b.mu.Unlock()
	clear(b.listings)
	clear(b.entries)
	clear(b.lookUps)
}

// Open fetches nothing yet, since how much to fetch depends on how the file is read.
func (b *bucket) Open(name string) (fs.File, error) {
	e, err := b.stat("open", name)
	if err != nil {
		return nil, err
	}
	if e.isDir {
		return &openFolder{bucket: b, entry: e}, nil
	}
	return &file{object: object{b, e}}, nil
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
	dir := path.Dir(name)
	if b.lookUps[dir] == lookUpsBeforeListing {
		b.list(dir, pagesForLookUps) // if this fails or is given up, names are still looked up singly
	}
	if siblings, known := b.listings[dir]; known && name != "." {
		return siblings[name], nil
	}
	if b.isUnderAbsentFolder(name) {
		return nil, nil
	}
	b.lookUps[dir]++
	e, err := b.lookUp(name)
	if err != nil {
		return nil, err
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

// lookUp asks the store about one name: first as a folder if it has no extension,
// else first as an object. An object is found even with no right to list the bucket.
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
