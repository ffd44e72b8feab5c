export class Journal {
  format(line) {
    return line;
  }

  write(line) {
    console.log(this.format(line));
  }
}
