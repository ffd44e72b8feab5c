DROP TABLE IF EXISTS lines;
CREATE TABLE lines (id int, item text, UNIQUE (id, item) DEFERRABLE INITIALLY DEFERRED);

-- A line of poison kills its connection in the middle of COMMIT.
CREATE OR REPLACE FUNCTION die() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  PERFORM pg_terminate_backend(pg_backend_pid());
  PERFORM pg_sleep(60);
  RETURN NULL;
END $$;
CREATE CONSTRAINT TRIGGER poison AFTER INSERT ON lines DEFERRABLE INITIALLY DEFERRED
  FOR EACH ROW WHEN (NEW.item = 'poison') EXECUTE FUNCTION die();
