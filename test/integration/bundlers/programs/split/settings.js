export class Settings {
  suffix = "!";

  read() {
    return "setting";
  }
}
