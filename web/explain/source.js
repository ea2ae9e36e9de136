// Where runs come from: the server, or the page itself if it was written as a file.

class ServerSource {
  editable = true;

  has() {
    return true;
  }

  run(algorithm, example) {
    return this.#ask("run", {...example, algorithm});
  }

  comparison(example) {
    return this.#ask("compare", example);
  }

  async #ask(path, request) {
    const response = await fetch(path, {
      method: "POST",
      headers: {"Content-Type": "application/json"},
      body: JSON.stringify(request),
    }).catch(() =>
      Promise.reject(new Error("the server does not answer: is dowse-explain --serve still running?")),
    );
    const body = await response.text();
    if (!response.ok) throw new Error(body);
    return JSON.parse(body);
  }
}

class FileSource {
  editable = false;

  constructor(data) {
    this.data = data;
  }

  has(algorithm) {
    return Object.hasOwn(this.data.runs, algorithm);
  }

  async run(algorithm) {
    if (!this.has(algorithm)) throw new Error(`this file holds no run of ${algorithm}`);
    return this.data.runs[algorithm];
  }

  async comparison() {
    return this.data.comparison;
  }
}

export const sourceFor = (data) => (data.runs ? new FileSource(data) : new ServerSource());
