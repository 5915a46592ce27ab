package s3fs

import (
	"bytes"
	"container/list"
	"sync"

	"github.com/imf-tev/imf-tev/internal/source"
)

const (
	// blockSize holds the header metadata of most track files, and most of a
	// package's XML files, in one request.
	blockSize = 64 << 10

	memoryCacheSize = 8 << 20
	diskCacheSize   = 1 << 30
)

// A blockID names one block of one version of an object.
type blockID struct {
	bucket     *bucket
	key, etag  string
	objectSize int64
	number     int64
}

type block struct {
	id   blockID
	data []byte
}

// A blockCache keeps the blocks that were used last in memory, and earlier ones on
// disk. All files share it, as a job opens the same one several times, and makes
// several passes over a document.
type blockCache struct {
	mu    sync.Mutex
	byID  map[blockID]*list.Element
	byAge list.List // of block, the newest first
	size  int
	disk  diskCache
}

// get returns nil for a block that is not kept.
func (c *blockCache) get(id blockID) []byte {
	c.mu.Lock()
	defer c.mu.Unlock()
	if el := c.byID[id]; el != nil {
		c.byAge.MoveToFront(el)
		return el.Value.(block).data
	}
	data := c.disk.get(id)
	if data != nil {
		c.addToMemory(block{id, data})
	}
	return data
}

// put keeps a copy of data.
func (c *blockCache) put(id blockID, data []byte) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.byID[id] == nil {
		c.addToMemory(block{id, bytes.Clone(data)})
	}
}

func (c *blockCache) addToMemory(b block) {
	if c.byID == nil {
		c.byID = map[blockID]*list.Element{}
	}
	c.byID[b.id] = c.byAge.PushFront(b)
	c.size += len(b.data)
	for c.size > memoryCacheSize {
		oldest := c.byAge.Remove(c.byAge.Back()).(block)
		delete(c.byID, oldest.id)
		c.size -= len(oldest.data)
		c.disk.put(oldest)
	}
}

func (c *blockCache) close() error {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.disk.close()
}

// A diskCache appends blocks to a temporary file, until that is full. If the file
// cannot be written, blocks are dropped, and reading is only slower.
type diskCache struct {
	file    *source.TempFile // nil until the first block
	extents map[blockID]extent
	size    int64
	stopped bool // it takes no more blocks
}

// An extent is where a block lies in the temporary file.
type extent struct {
	offset int64
	length int
}

func (d *diskCache) get(id blockID) []byte {
	at, ok := d.extents[id]
	if !ok {
		return nil
	}
	data := make([]byte, at.length)
	if _, err := d.file.ReadAt(data, at.offset); err != nil {
		return nil
	}
	return data
}

func (d *diskCache) put(b block) {
	_, isKept := d.extents[b.id]
	if isKept || d.stopped || b.id.objectSize > diskCacheSize {
		return
	}
	err := d.append(b)
	d.stopped = err != nil || d.size+blockSize > diskCacheSize
}

func (d *diskCache) append(b block) error {
	if d.file == nil {
		file, err := source.NewTempFile()
		if err != nil {
			return err
		}
		d.file = file
		d.extents = map[blockID]extent{}
	}
	if _, err := d.file.Write(b.data); err != nil {
		d.close() // the disk may be full, and the output needs the room more
		return err
	}
	d.extents[b.id] = extent{d.size, len(b.data)}
	d.size += int64(len(b.data))
	return nil
}

func (d *diskCache) close() error {
	file := d.file
	*d = diskCache{stopped: true}
	if file == nil {
		return nil
	}
	return file.Close()
}
