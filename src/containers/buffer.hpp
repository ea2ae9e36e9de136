// Growable memory for bytes and for plain values. It differs from a string or a vector in two ways that
// matter for large inputs: new memory is not zeroed, and a large buffer grows by remapping its pages, without
// a copy.
#pragma once

#include <cstddef>
#include <span>
#include <string_view>
#include <type_traits>
#include <utility>

namespace dowse {

/// Growable bytes that, unlike a string's, are not zeroed before they are filled, and are not copied when a
/// large buffer grows. The data is aligned to a cache line.
class Buffer {
 public:
  Buffer() = default;
  Buffer(Buffer&& other) noexcept { swap(other); }
  Buffer& operator=(Buffer&& other) noexcept {
    swap(other);
    return *this;
  }
  ~Buffer();

  [[nodiscard]] char* data() noexcept { return data_; }
  [[nodiscard]] const char* data() const noexcept { return data_; }
  [[nodiscard]] std::size_t size() const noexcept { return size_; }
  [[nodiscard]] std::size_t capacity() const noexcept { return capacity_; }
  [[nodiscard]] std::string_view view() const noexcept { return {data_, size_}; }

  /// Makes room for `capacity` bytes, growing geometrically. Throws `std::bad_alloc`.
  void reserve(std::size_t capacity) {
    if (capacity > capacity_) grow(capacity);
  }
  /// Bytes that were written past the old size, within the capacity, are kept.
  void resize(std::size_t size) {
    reserve(size);
    size_ = size;
  }
  void append(std::string_view bytes) {
    reserve(size_ + bytes.size());
    size_ += bytes.copy(data_ + size_, bytes.size());
  }
  void clear() noexcept { size_ = 0; }

 private:
  void grow(std::size_t capacity);
  void swap(Buffer& other) noexcept {
    std::swap(data_, other.data_);
    std::swap(size_, other.size_);
    std::swap(capacity_, other.capacity_);
  }

  char* data_ = nullptr;
  std::size_t size_ = 0;
  std::size_t capacity_ = 0;
};

/// A `Buffer` of plain values, for arrays that may have millions of items. Unlike a `std::vector`, an array
/// is not zeroed, grows without a copy, and lies in huge pages.
template <class T>
class Array {
  static_assert(std::is_trivially_copyable_v<T>);

 public:
  [[nodiscard]] T* data() { return reinterpret_cast<T*>(bytes_.data()); }
  [[nodiscard]] const T* data() const { return reinterpret_cast<const T*>(bytes_.data()); }
  [[nodiscard]] std::size_t size() const { return bytes_.size() / sizeof(T); }
  [[nodiscard]] std::span<const T> view() const { return {data(), size()}; }
  T& operator[](std::size_t index) { return data()[index]; }
  const T& operator[](std::size_t index) const { return data()[index]; }

  void reserve(std::size_t size) { bytes_.reserve(size * sizeof(T)); }
  void resize(std::size_t size) { bytes_.resize(size * sizeof(T)); }
  void clear() { bytes_.clear(); }
  void append(std::span<const T> items) {
    bytes_.append({reinterpret_cast<const char*>(items.data()), items.size_bytes()});
  }
  /// As `append`, for an array that may grow very large. Once the array is past a small size, its capacity
  /// jumps to one that lies in huge pages, since each small page would cost a fault.
  void append_in_bulk(std::span<const T> items) {
    constexpr std::size_t small = std::size_t{128} << 10;
    constexpr std::size_t large = std::size_t{16} << 20;
    if (bytes_.size() + items.size_bytes() > small) bytes_.reserve(large);
    append(items);
  }
  void push_back(T item) {
    const std::size_t last = size();
    resize(last + 1);
    data()[last] = item;
  }

 private:
  Buffer bytes_;
};

}  // namespace dowse
