-- The Payroll/Personnel System (PPS) tables, under their mainframe names. The programs read them only
-- through the views at the end, which a campus may point at its own replica.
-- Keys use the C collation because the files are ordered by byte value.
create schema pps;

create table pps.pppccr (
  location_code text
);
create unique index pppccr_one_row on pps.pppccr ((true));

create table pps.ppphme (
  dept_code text collate "C" primary key,
  location_ind text
);

create table pps.pppper (
  employee_id text collate "C" primary key,
  first_name text,
  middle_name text,
  last_name text,
  birth_date date,
  hire_date date,
  sex_code text,
  home_dept text collate "C"
);

create table pps.ppppay (
  employee_id text collate "C" primary key,
  ssn text collate "C",
  address_line1 text,
  address_line2 text,
  address_city text,
  address_state text,
  address_zip text,
  foreign_address_ind text
);

create table pps.pppfad (
  employee_id text collate "C" primary key,
  country_code text,
  postal_code text
);

create table pps.pppben (
  employee_id text collate "C" primary key,
  health_fsa_term_date date,
  depcare_term_date date,
  health_plan text,
  dental_plan text,
  vision_plan text,
  unit_code text,
  rep_code text
);

create table pps.ppppcm (
  employee_id text collate "C" primary key,
  pri_pay_sched text
);

create table pps.pppdbl (
  employee_id text collate "C",
  gtn_number text collate "C",
  gtn_ind text collate "C",
  gtn_amt numeric(13, 2),
  primary key (employee_id, gtn_number, gtn_ind)
);

create table pps.pppbrs (
  employee_id text collate "C",
  benrate_gtn text collate "C",
  ded_eff_date date,
  primary key (employee_id, benrate_gtn)
);

create table pps.ppppir (
  pay_cycle_end_date date,
  pay_cycle_code text collate "C",
  pay_cycle_chk_date date not null,
  pay_cycle_beg_date date,
  primary key (pay_cycle_end_date, pay_cycle_code)
);

-- No key: equal rows are separate deductions.
create table pps.pppdrc (
  pay_cycle_end_date date not null,
  pay_cycle_code text collate "C" not null,
  employee_id text collate "C" not null,
  record_type text collate "C",
  gtn_number text collate "C" not null,
  gtn_amt numeric(13, 2) not null,
  ded_source_code text collate "C",
  trans_type text collate "C"
);
create index pppdrc_by_cycle on pps.pppdrc (pay_cycle_end_date, pay_cycle_code);

-- Deliberately not tied to ppppir: it outlives a purge or a reload.
create table pps.pppshp (
  shp_cycle_end_date date,
  shp_cycle_code text collate "C",
  shp_cycle_chk_date date not null,
  shp_cycle_beg_date date not null,
  shp_file_indicator char(1) not null default 'N' check (shp_file_indicator in ('N', 'Y')),
  primary key (shp_cycle_end_date, shp_cycle_code)
);

create view pps.pppvzccr_ccr as select * from pps.pppccr;
create view pps.pppvzhme_hme as select * from pps.ppphme;
create view pps.pppvzper_per as select * from pps.pppper;
create view pps.pppvzpay_pay as select * from pps.ppppay;
create view pps.pppvzfad_fad as select * from pps.pppfad;
create view pps.pppvzben_ben as select * from pps.pppben;
create view pps.pppvzpcm_pcm as select * from pps.ppppcm;
create view pps.pppvzdbl_dbl as select * from pps.pppdbl;
create view pps.pppvzbrs_brs as select * from pps.pppbrs;
create view pps.pppvzpir_pir as select * from pps.ppppir;
create view pps.pppvzdrc_drc as select * from pps.pppdrc;
create view pps.pppvzshp_shp as select * from pps.pppshp;
